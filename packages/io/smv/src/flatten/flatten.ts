import type { EmbeddedProperty, Run } from '@tensekit/kernel';
import { InputError, nearestName, type SourceText } from '@tensekit/syntax';
import { parseModules } from '../syntax/modules';
import { locationOf, type Declaration, type DeclarationOf, type Expression, type Module } from '../syntax/tree';
import { FALSE, INPUT, NEXT } from '../terms/term';
import { Assignments } from './assignments';
import { Atoms } from './atoms';
import { Elaborator, forbid } from './elaborate';
import type { Group } from './entities';
import { instantiate, type Hierarchy, type Placed } from './instantiate';
import { propertiesOf } from './specs';
import type { Guarded, System } from './system';

export interface FlatModel {
  readonly system: System;
  readonly atoms: Atoms;
  readonly properties: readonly EmbeddedProperty[];
}

function mainOf(modules: readonly Module[], { name: file }: SourceText): Module {
  const main = modules.find(({ name }) => name.text === 'main');
  if (main) return main;
  const nearest = nearestName(
    'main',
    modules.map(({ name }) => name.text),
  );
  const other = modules.find(({ name }) => name.text === nearest);
  if (!other)
    throw new InputError({
      code: 'empty-input',
      message: 'the file has no module',
      location: { file },
      hint: 'a model starts with MODULE main',
    });
  throw new InputError({
    code: 'no-main',
    message: 'there is no module called main',
    location: locationOf(other.name),
    hint: 'give the top module that name',
  });
}

function statementsOf<K extends Declaration['kind']>(
  { statements }: Hierarchy,
  ...kinds: K[]
): Placed<DeclarationOf<K>>[] {
  return statements.filter((placed): placed is Placed<DeclarationOf<K>> =>
    kinds.includes(placed.declaration.kind as K),
  );
}

function systemOf(hierarchy: Hierarchy, elaborator: Elaborator, run: Run): System {
  const { variables, selector } = hierarchy;
  const condition = (body: Expression, scope: Group, place: string, banned: number): Guarded => {
    run.tick();
    const { term, fault } = elaborator.condition(body, scope);
    forbid(banned, [term, fault], place, body);
    return { term, fault };
  };
  const conditions = (kind: 'INIT' | 'INVAR' | 'TRANS' | 'FAIRNESS', banned: number): Guarded[] =>
    statementsOf(hierarchy, kind).map(({ declaration, scope }) => condition(declaration.body, scope, kind, banned));
  const advanced = ({ term, fault }: Guarded): Guarded => ({
    term: elaborator.advance(term),
    fault: elaborator.advance(fault),
  });

  const assignments = new Assignments(elaborator);
  for (const assignment of statementsOf(hierarchy, 'assign')) {
    run.tick();
    assignments.add(assignment);
  }
  const frozen = variables
    .filter(({ role }) => role === 'frozen')
    .map((variable) => ({ variable, term: variable.now, fault: FALSE }));
  const invariants = conditions('INVAR', NEXT | INPUT).map(advanced);
  return {
    variables,
    selector,
    initial: {
      assignments: assignments.initial(),
      constraints: [...conditions('INIT', NEXT | INPUT).map(advanced), ...invariants],
    },
    step: {
      assignments: [...frozen, ...assignments.step(selector)],
      constraints: [...conditions('TRANS', 0), ...invariants],
    },
    justice: conditions('FAIRNESS', NEXT),
    compassion: statementsOf(hierarchy, 'COMPASSION').map(({ declaration: { request, response }, scope }) => ({
      request: condition(request, scope, 'COMPASSION', NEXT),
      response: condition(response, scope, 'COMPASSION', NEXT),
    })),
    symbols: elaborator.symbols,
    faults: elaborator.faults.list,
  };
}

/** Parses a file, expands its modules and checks its types. */
export function flatten(source: SourceText, run: Run): FlatModel {
  const modules = parseModules(source);
  const elaborator = new Elaborator();
  const hierarchy = instantiate(modules, mainOf(modules, source), elaborator);
  const system = systemOf(hierarchy, elaborator, run);
  const atoms = new Atoms(elaborator, hierarchy.main);
  const properties = propertiesOf(statementsOf(hierarchy, 'spec', 'deferred'), elaborator, atoms, run);
  elaborator.isForFormulas = true;
  return { system, atoms, properties };
}
