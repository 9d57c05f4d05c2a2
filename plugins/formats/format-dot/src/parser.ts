import type { Run } from '@tensekit/kernel';
import type { SourceText } from '@tensekit/syntax';
import { DIRECTIONS, Edges, type Attributes } from './edges';
import { Tokens, type Token } from './tokens';

export interface DotNode {
  /** Its first mention. */
  readonly name: Token;
  attributes: Attributes;
}

export interface Drawing {
  readonly name: string;
  readonly nodes: readonly DotNode[];
  readonly edges: Edges;
  readonly attributes: Attributes;
}

type Defaults = Record<'node' | 'edge' | 'graph', Attributes>;

/** The graph or a subgraph, with the defaults in force in it. */
interface Scope extends Defaults {
  /** The defaults that it sets itself. When it is opened again, it takes the others afresh from around it. */
  readonly own: Defaults;
  /** The graph itself keeps no list, as no edge can end in it. */
  readonly members?: Set<number>;
  readonly subgraphs: Map<string, Scope>;
}

/** The nodes at one end of an edge. A subgraph's are those that it has when the statement ends. */
type End = readonly number[] | ReadonlySet<number>;

const MAX_NESTING = 1000;
const MAX_EDGES = 20_000_000;
const NONE: Attributes = new Map();
const KEYWORDS = ['strict', 'graph', 'digraph', 'subgraph', 'node', 'edge'];

const merged = (old: Attributes, added: Attributes): Attributes =>
  !old.size ? added : added.size ? new Map([...old, ...added]) : old;
const noDefaults = (): Defaults => ({ node: NONE, edge: NONE, graph: NONE });
const newScope = (): Scope => ({ ...noDefaults(), own: noDefaults(), members: new Set(), subgraphs: new Map() });

class DotParser {
  private readonly nodes: DotNode[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly arrow: string;
  private readonly edges: Edges;

  constructor(
    private readonly tokens: Tokens,
    private readonly run: Run,
  ) {
    const strict = tokens.accept('strict');
    const directed = !tokens.accept('graph');
    if (directed) tokens.expect('digraph');
    this.arrow = directed ? '->' : '--';
    this.edges = new Edges({ strict, directed }, run);
  }

  drawing(): Drawing {
    const { tokens } = this;
    const name = tokens.sees('{') ? '' : this.identifier('"{"').text;
    const root = { ...newScope(), members: undefined };
    this.block(root, 0);
    tokens.accept(';');
    if (tokens.current.kind !== 'end') throw tokens.unexpected('the end of the file', 'a file holds one graph');
    return { name, nodes: this.nodes, edges: this.edges, attributes: root.graph };
  }

  private block(scope: Scope, depth: number): void {
    const { tokens } = this;
    if (depth > MAX_NESTING)
      throw tokens.error(tokens.current, 'too-large', `subgraphs are nested beyond the limit of ${MAX_NESTING}`);
    tokens.expect('{');
    while (!tokens.accept('}')) {
      this.run.tick();
      if (!tokens.accept(';')) this.statement(scope, depth);
    }
  }

  private statement(scope: Scope, depth: number): void {
    const { tokens } = this;
    const defaults = (['node', 'edge', 'graph'] as const).find((keyword) => tokens.accept(keyword));
    if (defaults) {
      if (!tokens.sees('[')) throw tokens.unexpected('"["', `to name a state ${defaults}, put it in double quotes`);
      const attributes = this.attributes();
      scope[defaults] = merged(scope[defaults], attributes);
      scope.own[defaults] = merged(scope.own[defaults], attributes);
      return;
    }
    const name = this.seesSubgraph() ? undefined : this.identifier('a statement or "}"');
    if (name && tokens.accept('=')) {
      scope.graph = merged(scope.graph, new Map([[name.text, this.identifier('a value')]]));
      return;
    }
    const ends: End[] = [name ? this.nodeList(name, scope) : this.subgraph(scope, depth)];
    while (this.acceptArrow())
      ends.push(this.seesSubgraph() ? this.subgraph(scope, depth) : this.nodeList(this.identifier('a node'), scope));
    const attributes = this.attributes();
    if (ends.length > 1)
      this.connect(
        ends.map((end) => ('size' in end ? [...end].sort((a, b) => a - b) : end)),
        scope.edge,
        attributes,
      );
    else if (name)
      for (const number of ends[0]) this.nodes[number].attributes = merged(this.nodes[number].attributes, attributes);
  }

  private acceptArrow(): boolean {
    const { tokens, arrow } = this;
    if (tokens.sees(arrow === '->' ? '--' : '->'))
      throw tokens.unexpected(`"${arrow}"`, 'a digraph has "->", and a graph "--"');
    return tokens.accept(arrow);
  }

  private seesSubgraph(): boolean {
    return this.tokens.sees('{') || this.tokens.sees('subgraph');
  }

  private subgraph(outer: Scope, depth: number): End {
    const name = this.tokens.accept('subgraph') && !this.tokens.sees('{') ? this.identifier('"{"').text : undefined;
    const scope = (name === undefined ? undefined : outer.subgraphs.get(name)) ?? newScope();
    if (name !== undefined) outer.subgraphs.set(name, scope);
    scope.node = merged(outer.node, scope.own.node);
    scope.edge = merged(outer.edge, scope.own.edge);
    this.block(scope, depth + 1);
    const { members = new Set() } = scope;
    this.run.tick(members.size);
    for (const member of members) outer.members?.add(member);
    return members;
  }

  /** `a, b:port, c` */
  private nodeList(first: Token, scope: Scope): number[] {
    const numbers: number[] = [];
    for (let name = first; ; name = this.identifier('a node')) {
      const number = this.numbers.get(name.text) ?? this.nodes.push({ name, attributes: scope.node }) - 1;
      this.numbers.set(name.text, number);
      scope.members?.add(number);
      this.run.tick();
      numbers.push(number);
      while (this.tokens.accept(':')) this.identifier('a port');
      if (!this.tokens.accept(',')) return numbers;
    }
  }

  private connect(ends: readonly (readonly number[])[], defaults: Attributes, written: Attributes): void {
    const dir = written.get('dir') ?? defaults.get('dir');
    if (dir?.text && !DIRECTIONS.includes(dir.text))
      throw this.tokens.error(dir, 'bad-attribute', `"dir" is one of ${DIRECTIONS.join(', ')}`);
    const statement = this.edges.statement(defaults, written);
    for (let i = 1; i < ends.length; i++) {
      if (this.edges.count + ends[i - 1].length * ends[i].length > MAX_EDGES) {
        throw this.tokens.error(
          this.tokens.current,
          'too-large',
          `the edges are beyond the limit of ${MAX_EDGES.toLocaleString('en')}`,
        );
      }
      for (const tail of ends[i - 1]) {
        this.run.tick(ends[i].length);
        for (const head of ends[i]) this.edges.add(tail, head, statement);
      }
    }
  }

  private attributes(): Attributes {
    const { tokens } = this;
    if (!tokens.sees('[')) return NONE;
    const attributes = new Map<string, Token>();
    while (tokens.accept('[')) {
      while (!tokens.accept(']')) {
        const key = this.identifier('an attribute or "]"');
        attributes.set(key.text, tokens.accept('=') ? this.identifier('a value') : { ...key, text: 'true' });
        if (!tokens.accept(',')) tokens.accept(';');
      }
    }
    return attributes;
  }

  private identifier(wanted: string): Token {
    const { tokens } = this;
    const { kind } = tokens.current;
    if (kind === 'symbol' || kind === 'end' || KEYWORDS.some((keyword) => tokens.sees(keyword)))
      throw tokens.unexpected(wanted);
    let token = tokens.take();
    while (kind === 'quoted' && tokens.accept('+')) {
      if (tokens.current.kind !== 'quoted') throw tokens.unexpected('a quoted text');
      const { text, end } = tokens.take();
      token = { ...token, text: token.text + text, end };
    }
    return token;
  }
}

export function parseDot(source: SourceText, run: Run): Drawing {
  return new DotParser(new Tokens(source), run).drawing();
}
