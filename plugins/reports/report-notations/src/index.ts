import { definePlugin, type Plugin } from '@tensekit/kernel';
import { smvNotation, spinNotation } from './checkers';
import { latexNotation } from './latex';
import { unicodeNotation } from './unicode';

/** The notations of `translate --syntax`. */
export const notations = (): Plugin =>
  definePlugin({
    name: '@tensekit/report-notations',
    notations: [smvNotation, spinNotation, latexNotation, unicodeNotation],
  });
