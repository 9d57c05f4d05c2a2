import { definePlugin, type Analysis, type Flag, type Plugin } from '@tensekit/kernel';
import { review } from './review';

const title = 'warn when a property holds whatever one of its atoms is';

const analysis: Analysis = { id: 'vacuity', title: 'Finds the atoms that a property holds without', review };
const flag: Flag = { id: 'vacuity', title, commands: ['check'] };

export const vacuity = (): Plugin =>
  definePlugin({ name: '@tensekit/report-vacuity', analyses: [analysis], flags: [flag] });
