#!/usr/bin/env node
import { main } from './mcbain/main.js';
import { processIo } from './terminal/io.js';

// All output is flushed by now. Exiting closes any handles that the API's module left open.
process.exit(await main(process.argv.slice(2), processIo()));
