import { didYouMean } from '@tensekit/syntax';
import { beyondLimit, MAX_DECLARED, MAX_NESTING, MAX_RANGE_SIZE } from '../limits';
import {
  errorAt,
  locationOf,
  plainName,
  type Declaration,
  type DeclarationOf,
  type Expression,
  type Module,
  type Role,
  type Span,
  type TypeSyntax,
} from '../syntax/tree';
import { equal } from '../terms/logic';
import { constant, createVariable, type Variable } from '../terms/term';
import {
  BOOLEAN,
  INTEGER,
  listedDomain,
  MIXED,
  rangeDomain,
  SYMBOL,
  wordDomain,
  type Domain,
  type Type,
} from '../terms/types';
import { SELECTOR, type Elaborator } from './elaborate';
import { Member, memberName, type Entity, type Group } from './entities';
import { checkedWordType } from './operators';
import { typeError, valueOf, variableValue } from './values';

/** A declaration in one instance of its module. */
export interface Placed<D extends Declaration = Declaration> {
  readonly declaration: D;
  readonly scope: Group;
}

export interface Hierarchy {
  readonly main: Group;
  readonly variables: readonly Variable[];
  /** Present if the model has processes. */
  readonly selector?: Variable;
  /** All but variables and definitions, in the order of the text, with an instance's where it is declared. */
  readonly statements: readonly Placed[];
}

/** Where a variable is declared. `within` lists the modules that enclose it. */
interface Place {
  readonly scope: Group;
  readonly within: readonly Module[];
  readonly role: Role;
}

const isSymbolic = ({ kind }: Expression): boolean => kind === 'name' || kind === 'member';
const rootOf = (target: Expression): Expression => (target.kind === 'name' ? target : rootOf(target.args[0]));
const INFINITE_TYPES = new Set(['integer', 'real', 'clock', 'Integer', 'Real']);

class Instantiator {
  private readonly modules = new Map<string, Module>();
  private readonly bodies = new Map<Module, readonly Declaration[]>();
  private readonly contents = new Map<
    Group,
    { readonly module: Module; readonly declared: Map<Declaration, Member> }
  >();
  private readonly definitions: Member[] = [];
  private readonly foreign: Placed<DeclarationOf<'define'>>[] = [];
  private readonly variables: Variable[] = [];
  private readonly statements: Placed[] = [];
  private readonly processes: Group[] = [];
  private count = 0;

  constructor(
    modules: readonly Module[],
    private readonly elaborator: Elaborator,
  ) {
    for (const module of modules) {
      const { name } = module;
      if (this.modules.has(name.text)) throw errorAt(name, 'redeclared', `there are two modules called "${name.text}"`);
      this.modules.set(name.text, module);
    }
  }

  hierarchy(module: Module): Hierarchy {
    if (module.parameters.length)
      throw errorAt(module.parameters[0], 'wrong-arguments', 'the module main takes no parameters');
    this.collectSymbols(module);
    const main: Group = { kind: 'instance', name: '', members: new Map() };
    this.fill(main, module, [module]);
    this.walk(main);
    for (const { declaration, scope } of this.foreign) this.define(declaration, scope);
    const selector = this.processes.length > 1 ? this.addSelector(module.name) : undefined;
    for (const definition of this.definitions) definition.get();
    return { main, variables: this.variables, selector, statements: this.statements };
  }

  private moduleCalled(name: Expression, within: readonly Module[]): Module {
    const module = this.modules.get(name.text);
    if (!module && INFINITE_TYPES.has(name.text)) {
      throw errorAt(
        name,
        'infinite-type',
        `the type ${name.text} has infinitely many values`,
        'use a range such as 0..255',
      );
    }
    if (!module) {
      throw errorAt(
        name,
        'unknown-module',
        `there is no module or type "${name.text}"`,
        didYouMean(name.text, ['boolean', ...this.modules.keys()]),
      );
    }
    if (within.includes(module)) throw errorAt(name, 'circular-module', `the module "${name.text}" contains itself`);
    if (within.length > MAX_NESTING) throw beyondLimit(name, 'the nesting of modules', MAX_NESTING);
    return module;
  }

  /** A module's declarations, with each `ISA` expanded. */
  private bodyOf(module: Module, within: readonly Module[] = [module]): readonly Declaration[] {
    const expand = (declaration: Declaration): readonly Declaration[] => {
      if (declaration.kind !== 'ISA') return [declaration];
      const included = this.moduleCalled(declaration.name, within);
      const body = this.bodyOf(included, [...within, included]);
      if (body.length > MAX_DECLARED)
        throw beyondLimit(declaration.name, 'the size of this included module', MAX_DECLARED);
      return body;
    };
    const body = this.bodies.get(module) ?? module.declarations.flatMap(expand);
    this.bodies.set(module, body);
    return body;
  }

  /** Symbolic constants are global, and come from the modules that `main` uses. */
  private collectSymbols(main: Module): void {
    const used = new Set([main]);
    const add = (names: readonly Expression[]): void => {
      for (const name of names.filter(isSymbolic)) this.elaborator.symbols.add(plainName(name));
    };
    const visit = (type: TypeSyntax): void => {
      if (type.kind === 'enum') add(type.values);
      if (type.kind === 'array') visit(type.element);
      if (type.kind === 'module') used.add(this.moduleCalled(type.name, []));
    };
    for (const module of used) {
      for (const declaration of this.bodyOf(module)) {
        if (declaration.kind === 'variable') visit(declaration.type);
        if (declaration.kind === 'constants') add(declaration.names);
      }
    }
  }

  private fill(scope: Group, module: Module, within: readonly Module[]): void {
    const declared = new Map<Declaration, Member>();
    this.contents.set(scope, { module, declared });
    const body = this.bodyOf(module);
    const namesOf = (declaration: Declaration): Expression[] => ('target' in declaration ? [declaration.target] : []);
    const names = [...module.parameters, ...body.filter(({ kind }) => kind !== 'assign').flatMap(namesOf)];
    const plain = new Set(names.filter(({ kind }) => kind === 'name').map(({ text }) => text));
    for (const declaration of body) {
      if (declaration.kind === 'variable') {
        const place = { scope, within, role: declaration.role };
        declared.set(
          declaration,
          this.declare(declaration.target, scope, (name) => this.create(declaration.type, name, place)),
        );
      } else if (declaration.kind === 'define') {
        // `left.ack := …` adds to another instance, which may not exist yet.
        const { target } = declaration;
        if (target.kind !== 'name' && plain.has(rootOf(target).text)) this.foreign.push({ declaration, scope });
        else this.define(declaration, scope);
      }
    }
  }

  private define({ target, body }: DeclarationOf<'define'>, scope: Group): void {
    this.definitions.push(this.declare(target, scope, () => this.elaborator.entity(body, scope)));
  }

  private declare(target: Expression, scope: Group, resolve: (name: string) => Entity, isParameter = false): Member {
    const [owner, key] = this.slotOf(target, scope);
    const name = memberName(owner, key);
    const earlier = owner.members.get(key);
    if (earlier)
      throw errorAt(
        target,
        'redeclared',
        `"${name}" is declared twice`,
        `the other is on line ${locationOf(earlier.span).line}`,
      );
    const member = new Member(name, target, () => resolve(name), isParameter);
    owner.members.set(key, member);
    return member;
  }

  /** The group that a declared name goes into, and its key there. In `a.b[1]`, `a` and `a.b` need no declaration. */
  private slotOf(target: Expression, scope: Group): [Group, string] {
    if (target.kind === 'name') return [scope, target.text];
    if (target.kind === 'bits') throw errorAt(target, 'syntax', 'bits of a word cannot be declared');
    const [base, index] = target.args;
    const key = index ? String(this.elaborator.integer(index, scope)) : target.text;
    if (base.kind === 'name' && base.text === 'self') return [scope, key];
    const [outer, outerKey] = this.slotOf(base, scope);
    const implied = (name: string): Group => ({ kind: index ? 'array' : 'instance', name, members: new Map() });
    const owner = (outer.members.get(outerKey) ?? this.declare(base, scope, implied)).get();
    if (owner.kind === 'instance' || owner.kind === 'array') return [owner, key];
    throw typeError(base, `"${plainName(base)}" is not a module instance or an array`);
  }

  private create(type: TypeSyntax, name: string, place: Place): Entity {
    if (++this.count > MAX_DECLARED) throw beyondLimit(type, 'the number of variables and instances', MAX_DECLARED);
    if (type.kind === 'module') return this.createInstance(type, name, place);
    if (type.kind !== 'array')
      return variableValue(createVariable(name, place.role, ...this.valuesOf(type, place.scope)));
    const [, { low, size, values }] = this.valuesOf(type.indices, place.scope);
    if (values) throw typeError(type.indices, 'the indices of an array are a range or a word');
    if (size > MAX_DECLARED) throw beyondLimit(type, 'the length of this array', MAX_DECLARED);
    const array: Group = { kind: 'array', name, members: new Map() };
    for (let i = 0; i < size; i++) {
      const key = String(Number(low) + i);
      const element = memberName(array, key);
      array.members.set(key, new Member(element, type, () => this.create(type.element, element, place)));
    }
    return array;
  }

  private createInstance(type: TypeSyntax & { kind: 'module' }, name: string, { scope, within, role }: Place): Group {
    const module = this.moduleCalled(type.name, within);
    if (role !== 'state') throw typeError(type, 'a module instance is declared under VAR');
    if (type.args.length !== module.parameters.length) {
      const parameters = module.parameters.map(({ text }) => text).join(', ');
      const message = `"${module.name.text}" takes ${module.parameters.length} parameters, but gets ${type.args.length}`;
      throw errorAt(type, 'wrong-arguments', message, `it is declared as ${module.name.text}(${parameters})`);
    }
    const instance: Group = {
      kind: 'instance',
      name,
      members: new Map(),
      process: type.isProcess ? undefined : (scope.process ?? scope),
    };
    module.parameters.forEach((parameter, i) =>
      this.declare(parameter, instance, () => this.elaborator.entity(type.args[i], scope), true),
    );
    this.fill(instance, module, [...within, module]);
    return instance;
  }

  private valuesOf(type: TypeSyntax, scope: Group): [Type, Domain] {
    const { elaborator } = this;
    if (type.kind === 'word') {
      const word = checkedWordType(elaborator.integer(type.width, scope), type.signed, type);
      return [word, wordDomain(word)];
    }
    if (type.kind === 'range') {
      const domain = rangeDomain(...elaborator.ends(type.low, type.high, scope));
      if (domain.size > MAX_RANGE_SIZE) throw beyondLimit(type, 'the size of this range', MAX_RANGE_SIZE);
      return [INTEGER, domain];
    }
    if (type.kind === 'boolean') return [BOOLEAN, listedDomain([0, 1])];
    if (type.kind !== 'enum') throw typeError(type, 'the indices of an array are a range or a word');
    if (type.values.every(({ kind }) => kind === 'boolean')) return [BOOLEAN, listedDomain([0, 1])];
    const stranger = type.values.find(({ kind }) => kind === 'boolean');
    if (stranger) throw typeError(stranger, 'an enumeration cannot mix TRUE and FALSE with other values');
    const values = type.values.map((value) =>
      isSymbolic(value) ? elaborator.symbols.add(plainName(value)) : elaborator.integer(value, scope),
    );
    const symbolic = type.values.filter(isSymbolic).length;
    return [symbolic === values.length ? SYMBOL : symbolic ? MIXED : INTEGER, listedDomain(values)];
  }

  /** Creates all that is below an entity, in the order of the text. */
  private walk(entity: Entity): void {
    if (entity.kind === 'value' && entity.variable) this.variables.push(entity.variable);
    if (entity.kind === 'array') for (const element of entity.members.values()) this.walk(element.get());
    const contents = entity.kind === 'instance' && this.contents.get(entity);
    if (!contents) return;
    if (!entity.process) this.processes.push(entity);
    for (const declaration of this.bodyOf(contents.module)) {
      const member = contents.declared.get(declaration);
      if (member) this.walk(member.get());
      else if (declaration.kind !== 'define') this.statements.push({ declaration, scope: entity });
    }
  }

  private addSelector(span: Span): Variable {
    const values = this.processes.map((process) => this.elaborator.symbols.add(process.name || 'main'));
    const selector = createVariable(SELECTOR, 'input', SYMBOL, listedDomain(values));
    const add = (owner: Group, key: string, entity: Entity): void => {
      if (!owner.members.has(key)) owner.members.set(key, new Member(memberName(owner, key), span, () => entity));
    };
    this.processes.forEach((process, i) =>
      add(process, 'running', valueOf(BOOLEAN, equal(selector.now, constant(SYMBOL, values[i])))),
    );
    add(this.processes[0], '_process_selector_', variableValue(selector));
    this.variables.unshift(selector);
    return selector;
  }
}

/** Builds the tree of module instances below `main`, with their variables and definitions. */
export function instantiate(modules: readonly Module[], main: Module, elaborator: Elaborator): Hierarchy {
  return new Instantiator(modules, elaborator).hierarchy(main);
}
