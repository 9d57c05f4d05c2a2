// An nx plugin that gives every package its targets, so that no package needs a config of its own.
/* global exports */
const { existsSync, readFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

const BUILD = 'tsx tools/workspace/src/build.ts';

/** @type {(command: string, inputs: string[], more?: object) => object} */
const cached = (command, inputs, more) => ({ command, cache: true, inputs, ...more });

/** @type {(executor: string, inputs: string[], more?: object) => object} */
const batched = (executor, inputs, more) => ({
  executor: `@tensekit/workspace:${executor}`,
  cache: true,
  inputs,
  ...more,
});

/** Tests of the built command depend on all that goes into it, and on the docs and examples that they run. */
const END_TO_END = {
  inputs: [
    'everySource',
    'builder',
    '{workspaceRoot}/{package,lerna}.json',
    '{workspaceRoot}/tools/*/package.json',
    '{workspaceRoot}/{docs,examples}/**/*',
    '{workspaceRoot}/**/README.md',
    '{workspaceRoot}/packages/apps/cli/bin/*',
  ],
  dependsOn: [
    { projects: ['packages/*/*', 'plugins/*/*'], target: 'build' },
    { projects: ['@tensekit/cli'], target: 'bundle' },
    { projects: ['@tensekit/workspace'], target: 'types' },
  ],
};

/** @type {(root: string, workspaceRoot: string) => object} */
function targetsOf(root, workspaceRoot) {
  const targets = {
    lint: cached(`eslint ${root}`, [
      'default',
      'settings',
      '{workspaceRoot}/eslint.config.mjs',
      '{workspaceRoot}/tools/workspace/boundaries.mjs',
      '{workspaceRoot}/tools/workspace/circles.mjs',
    ]),
  };
  if (existsSync(join(workspaceRoot, root, 'test'))) {
    const inputs = [
      'default',
      '^source',
      'settings',
      '{workspaceRoot}/jest.config.ts',
      '{workspaceRoot}/examples/**/*',
      { env: 'TENSEKIT_SEED' },
    ];
    const { inputs: more = [], dependsOn } = root.startsWith('tools/') ? END_TO_END : {};
    targets.test = batched('test', [...inputs, ...more], { dependsOn });
  }
  if (!JSON.parse(readFileSync(join(workspaceRoot, root, 'package.json'), 'utf8')).private) {
    targets.build = batched('build', ['source', 'builder'], { outputs: ['{projectRoot}/dist/*.{cjs,mjs}'] });
  }
  if (root === 'packages/apps/cli') {
    targets.bundle = cached(`${BUILD} --bundle`, ['everySource', 'builder', '{workspaceRoot}/examples/**/*'], {
      outputs: ['{projectRoot}/dist/bundle'],
    });
  }
  if (root === 'tools/workspace') {
    const outputs = ['packages', 'plugins'].flatMap((parent) =>
      ['types/**', 'index.d.mts'].map((path) => `{workspaceRoot}/${parent}/*/*/dist/${path}`),
    );
    targets.types = cached(`${BUILD} --types`, ['everySource', 'builder'], { outputs });
  }
  return targets;
}

exports.createNodesV2 = [
  '{packages/*,plugins/*,tools}/*/package.json',
  (manifests, _options, { workspaceRoot }) =>
    manifests.map((manifest) => {
      const root = dirname(manifest);
      return [manifest, { projects: { [root]: { targets: targetsOf(root, workspaceRoot) } } }];
    }),
];
