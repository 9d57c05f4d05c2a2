import type { Run } from '@tensekit/kernel';
import type { SourceText } from '@tensekit/syntax';
import { Tokens, type Token } from './tokens';

export type Attributes = ReadonlyMap<string, Token>;

export interface DotNode {
  /** Its first mention. */
  readonly name: Token;
  attributes: Attributes;
  /** The numbers of the nodes that its arrows point at. */
  next: number[];
}

export interface Drawing {
  readonly nodes: readonly DotNode[];
  readonly attributes: Attributes;
}

/** The graph or a subgraph, with the defaults in force in it. */
interface Scope {
  node: Attributes;
  edge: Attributes;
  graph: Attributes;
  /** The graph itself keeps no list, as no edge can end in it. */
  readonly members?: Set<number>;
  readonly subgraphs: Map<string, Scope>;
}

const MAX_NESTING = 1000;
const MAX_EDGES = 20_000_000;
const NONE: Attributes = new Map();
const KEYWORDS = ['strict', 'graph', 'digraph', 'subgraph', 'node', 'edge'];

const merged = (old: Attributes, added: Attributes): Attributes =>
  !old.size ? added : added.size ? new Map([...old, ...added]) : old;
const scopeIn = ({ node, edge }: Pick<Scope, 'node' | 'edge'>): Scope => ({
  node,
  edge,
  graph: NONE,
  members: new Set(),
  subgraphs: new Map(),
});

function addArrow(tail: DotNode, head: number): void {
  // A first push would make room for 17.
  if (tail.next.length) tail.next.push(head);
  else tail.next = [head];
}

class DotParser {
  private readonly nodes: DotNode[] = [];
  private readonly numbers = new Map<string, number>();
  private arrow = '->';
  private edges = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly run: Run,
  ) {}

  drawing(): Drawing {
    const { tokens } = this;
    tokens.accept('strict');
    if (tokens.accept('graph')) this.arrow = '--';
    else tokens.expect('digraph');
    if (!tokens.sees('{')) this.identifier('"{"');
    const root = { ...scopeIn({ node: NONE, edge: NONE }), members: undefined };
    this.block(root, 0);
    tokens.accept(';');
    if (tokens.current.kind !== 'end') throw tokens.unexpected('the end of the file', 'a file holds one graph');
    return { nodes: this.nodes, attributes: root.graph };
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
      scope[defaults] = merged(scope[defaults], this.attributes());
      return;
    }
    const name = this.seesSubgraph() ? undefined : this.identifier('a statement or "}"');
    if (name && tokens.accept('=')) {
      scope.graph = merged(scope.graph, new Map([[name.text, this.identifier('a value')]]));
      return;
    }
    const ends = [name ? this.nodeList(name, scope) : this.subgraph(scope, depth)];
    while (this.acceptArrow())
      ends.push(this.seesSubgraph() ? this.subgraph(scope, depth) : this.nodeList(this.identifier('a node'), scope));
    const attributes = this.attributes();
    if (ends.length > 1) this.connect(ends, merged(scope.edge, attributes));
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

  private subgraph(outer: Scope, depth: number): number[] {
    const name = this.tokens.accept('subgraph') && !this.tokens.sees('{') ? this.identifier('"{"').text : undefined;
    const scope = (name === undefined ? undefined : outer.subgraphs.get(name)) ?? scopeIn(outer);
    if (name !== undefined) outer.subgraphs.set(name, scope);
    this.block(scope, depth + 1);
    const members = [...(scope.members ?? [])];
    this.run.tick(members.length);
    for (const member of members) outer.members?.add(member);
    return members;
  }

  /** `a, b:port, c` */
  private nodeList(first: Token, scope: Scope): number[] {
    const numbers: number[] = [];
    for (let name = first; ; name = this.identifier('a node')) {
      const number = this.numbers.get(name.text) ?? this.nodes.push({ name, attributes: scope.node, next: [] }) - 1;
      this.numbers.set(name.text, number);
      scope.members?.add(number);
      this.run.tick();
      numbers.push(number);
      while (this.tokens.accept(':')) this.identifier('a port');
      if (!this.tokens.accept(',')) return numbers;
    }
  }

  /** Steps follow the arrows as they are drawn. An invisible edge only guides the layout. */
  private connect(ends: readonly (readonly number[])[], attributes: Attributes): void {
    if (attributes.get('style')?.text.includes('invis')) return;
    const written = attributes.get('dir')?.text ?? (this.arrow === '->' ? 'forward' : 'both');
    const direction = written === 'none' && this.arrow === '->' ? 'forward' : written;
    for (let i = 1; i < ends.length; i++) {
      this.edges += ends[i - 1].length * ends[i].length;
      if (this.edges > MAX_EDGES) {
        throw this.tokens.error(
          this.tokens.current,
          'too-large',
          `the edges are beyond the limit of ${MAX_EDGES.toLocaleString('en')}`,
        );
      }
      for (const tail of ends[i - 1]) {
        this.run.tick(ends[i].length);
        for (const head of ends[i]) {
          if (direction !== 'back') addArrow(this.nodes[tail], head);
          if (direction !== 'forward') addArrow(this.nodes[head], tail);
        }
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
