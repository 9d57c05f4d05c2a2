import { definePlugin, type Plugin } from '@tensekit/kernel';
import { latexNotation } from './latex';
import { smvNotation } from './smv';
import { spinNotation } from './spin';
import { spotNotation } from './spot';
import { unicodeNotation } from './unicode';

/** The notations of `translate --syntax`. */
export const notations = (): Plugin =>
  definePlugin({
    name: '@tensekit/report-notations',
    notations: [smvNotation, spinNotation, spotNotation, latexNotation, unicodeNotation],
  });
