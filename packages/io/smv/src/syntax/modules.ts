import { nearestName, type SourceText } from '@tensekit/syntax';
import { ExpressionParser, SECTIONS } from './expressions';
import { Tokens, type Token } from './tokens';
import {
  errorAt,
  type Declaration,
  type Expression,
  type Module,
  type Role,
  type SpecKind,
  type TypeSyntax,
} from './tree';

/** A hint for a word that looks like a section's keyword. */
function keywordHint({ kind, text }: Token): string | undefined {
  const nearest = kind === 'name' ? nearestName(text, SECTIONS) : undefined;
  const isAlike = nearest?.slice(0, 2) === text.slice(0, 2).toUpperCase() && Math.abs(nearest.length - text.length) < 3;
  return isAlike ? `did you mean ${nearest}?` : undefined;
}

class ModuleParser {
  private readonly parser: ExpressionParser;

  constructor(private readonly tokens: Tokens) {
    this.parser = new ExpressionParser(tokens);
  }

  module(): Module {
    const { tokens, parser } = this;
    if (!tokens.accept('MODULE')) throw tokens.unexpected('MODULE', keywordHint(tokens.current));
    const name = parser.name();
    const parameters = tokens.accept('(') ? parser.list(')', () => parser.name()) : [];
    const sections: Declaration[][] = [];
    while (tokens.current.kind !== 'end' && !tokens.sees('MODULE')) sections.push(this.section());
    return { name, parameters, declarations: sections.flat() };
  }

  private endsSection(): boolean {
    return this.tokens.current.kind === 'end' || SECTIONS.has(this.tokens.current.text);
  }

  private section(): Declaration[] {
    if (!this.endsSection()) {
      throw this.tokens.unexpected('an operator, or a section such as VAR or ASSIGN', keywordHint(this.tokens.current));
    }
    const keyword = this.tokens.take();
    switch (keyword.text) {
      case 'VAR':
        return this.entries(() => this.variable('state'));
      case 'IVAR':
        return this.entries(() => this.variable('input'));
      case 'FROZENVAR':
        return this.entries(() => this.variable('frozen'));
      case 'DEFINE':
      case 'MDEFINE':
        return this.entries(() => ({ kind: 'define', target: this.target(':='), body: this.parser.expression() }));
      case 'ASSIGN':
        return this.entries(() => this.assignment());
      default: {
        const declaration = this.statement(keyword);
        this.tokens.accept(';');
        return [declaration];
      }
    }
  }

  private statement(keyword: Token): Declaration {
    const { tokens, parser } = this;
    switch (keyword.text) {
      case 'INIT':
      case 'INVAR':
      case 'TRANS':
        return { kind: keyword.text, body: parser.expression() };
      case 'FAIRNESS':
      case 'JUSTICE':
        return { kind: 'FAIRNESS', body: parser.expression() };
      case 'COMPASSION': {
        tokens.expect('(');
        const pair = parser.list(')');
        if (pair.length !== 2) throw errorAt(keyword, 'syntax', 'COMPASSION takes two conditions');
        return { kind: 'COMPASSION', request: pair[0], response: pair[1] };
      }
      case 'CONSTANTS':
        return { kind: 'constants', names: tokens.sees(';') ? [] : parser.list(';', () => parser.reference()) };
      case 'ISA':
        return { kind: 'ISA', name: parser.name() };
      case 'PSLSPEC':
      case 'COMPUTE':
        return this.deferred(keyword);
      default:
        return this.spec(keyword.text === 'LTLSPEC' ? 'ltl' : keyword.text === 'INVARSPEC' ? 'invar' : 'ctl');
    }
  }

  private entries(entry: () => Declaration): Declaration[] {
    const declarations: Declaration[] = [];
    while (!this.endsSection()) {
      declarations.push(entry());
      this.tokens.expect(';');
    }
    return declarations;
  }

  private target(separator: string): Expression {
    const first = this.tokens.current;
    const target = this.parser.reference();
    if (this.tokens.accept(separator)) return target;
    const hint = keywordHint(first);
    if (hint)
      throw errorAt(first, 'syntax', `"${first.text}" starts no section, and no "${separator}" follows it`, hint);
    throw this.tokens.unexpected(`"${separator}"`);
  }

  private variable(role: Role): Declaration {
    return { kind: 'variable', role, target: this.target(':'), type: this.type() };
  }

  private assignment(): Declaration {
    const { tokens, parser } = this;
    const moment = tokens.current.text;
    if ((moment !== 'init' && moment !== 'next') || tokens.following().text !== '(') {
      return { kind: 'assign', moment: 'always', target: this.target(':='), body: parser.expression() };
    }
    tokens.take();
    tokens.take();
    const target = this.target(')');
    tokens.expect(':=');
    return { kind: 'assign', moment, target, body: parser.expression() };
  }

  private spec(logic: SpecKind): Declaration {
    const name = this.tokens.accept('NAME') ? this.target(':=') : undefined;
    const body = this.parser.specification(logic);
    return { kind: 'spec', logic, name, body, context: this.tokens.accept('IN') ? this.parser.reference() : undefined };
  }

  private deferred(keyword: Token): Declaration {
    const { tokens, parser } = this;
    const name = tokens.accept('NAME') ? this.target(':=') : undefined;
    const { source, start } = tokens.current;
    let end = start;
    let context: Expression | undefined;
    while (!this.endsSection()) {
      const token = tokens.take();
      if (token.text === 'IN' && parser.seesName()) context = parser.reference();
      else if (token.text !== ';' || !this.endsSection()) end = token.end;
    }
    const logic = keyword.text === 'COMPUTE' ? 'compute' : 'psl';
    return { kind: 'deferred', logic, keyword, body: { source, start, end }, name, context };
  }

  private type(): TypeSyntax {
    const { tokens, parser } = this;
    const first = tokens.current;
    if (tokens.accept('boolean')) return { kind: 'boolean', ...tokens.spanFrom(first) };
    if (tokens.accept('{')) return { kind: 'enum', values: parser.list('}'), ...tokens.spanFrom(first) };
    if (['signed', 'unsigned', 'word', 'Word'].includes(first.text)) return this.wordType();
    if (tokens.accept('array')) {
      parser.enter();
      const indices = this.type();
      tokens.expect('of');
      const element = this.type();
      parser.leave();
      return { kind: 'array', indices, element, ...tokens.spanFrom(first) };
    }
    const isProcess = tokens.accept('process');
    if (isProcess && tokens.sees('array')) return asProcesses(this.type());
    const low = parser.arithmetic();
    if (!isProcess && tokens.accept('..'))
      return { kind: 'range', low, high: parser.arithmetic(), ...tokens.spanFrom(first) };
    if (low.kind !== 'name' && low.kind !== 'call') throw tokens.unexpected('".."');
    const name: Expression = { ...low, kind: 'name', args: [], end: low.start + low.text.length };
    return { kind: 'module', name, args: low.args, isProcess, ...tokens.spanFrom(first) };
  }

  private wordType(): TypeSyntax {
    const { tokens } = this;
    const first = tokens.take();
    if (first.text.endsWith('signed') && !tokens.accept('Word')) tokens.expect('word');
    tokens.expect('[');
    const width = this.parser.expression();
    tokens.expect(']');
    return { kind: 'word', signed: first.text === 'signed', width, ...tokens.spanFrom(first) };
  }
}

function asProcesses(type: TypeSyntax): TypeSyntax {
  if (type.kind === 'array') return { ...type, element: asProcesses(type.element) };
  if (type.kind === 'module') return { ...type, isProcess: true };
  throw errorAt(type, 'syntax', 'only a module can be a process');
}

export function parseModules(source: SourceText): Module[] {
  const tokens = new Tokens(source);
  const parser = new ModuleParser(tokens);
  const modules: Module[] = [];
  while (tokens.current.kind !== 'end') modules.push(parser.module());
  return modules;
}
