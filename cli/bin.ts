#!/usr/bin/env node
// Node's compile cache holds only the modules that are loaded after it is turned on.
process.getBuiltinModule('node:module').enableCompileCache();
const { main } = await import('./mcbain/main.js');

// All output is flushed by now. Exiting closes any handles that the API's module left open.
process.exit(await main(process.argv.slice(2)));
