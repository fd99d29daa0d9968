/// <reference path="./imports.d.ts" />
import { DRY_RUN, LINES_TYPE, PROBLEM_TYPE } from '../../../endpoint/wire-format.js';
import * as functions from './browser/script.ts?browser';

const wire: Parameters<typeof functions.startPage>[0] = {
  dryRun: DRY_RUN,
  linesType: LINES_TYPE,
  problemType: PROBLEM_TYPE,
};

/** The source text of the page's script. The build replaces this module with its value. */
export const SCRIPT: string = [
  ...Object.values(functions),
  `${functions.startPage.name}(${JSON.stringify(wire)});`,
].join('\n');
