/// <reference path="./imports.d.ts" />
import {
  BYTES_KIND,
  BYTES_TYPE,
  DRY_RUN,
  LINES_TYPE,
  MARK_END,
  PROBLEM_TYPE,
} from '../../../endpoint/wire-format.js';
import * as requests from './browser/request.ts?browser';
import * as page from './browser/script.ts?browser';

const wire = {
  dryRun: DRY_RUN,
  markEnd: MARK_END,
  bytesKind: BYTES_KIND,
  bytesType: BYTES_TYPE,
  linesType: LINES_TYPE,
  problemType: PROBLEM_TYPE,
};

/** The source text of the page's script. The build replaces this module with its value. */
export const SCRIPT: string = [
  ...Object.values(requests),
  ...Object.values(page),
  `${page.startPage.name}(${JSON.stringify(wire)});`,
].join('\n');
