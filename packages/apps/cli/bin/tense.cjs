#!/usr/bin/env node
require('../dist/bundle/launcher.cjs').launch(process.argv.slice(2));
