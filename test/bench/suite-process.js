/** The child process of one suite: runs it, and sends its rows to the runner. */
const { default: suite } = await import(`./suites/${process.argv[2]}.js`);

process.send(await suite(), () => process.exit());
