export const STYLE = `
:root { color-scheme: light dark; --page: #fff; --panel: #f5f6f8; --line: #d8dce2; --ink: #1b1f26; --soft: #566070; --accent: #1d56c4; --bad: #b3261e; --good: #17703a; }
@media (prefers-color-scheme: dark) {
  :root { --page: #14171c; --panel: #1d2128; --line: #363d49; --ink: #e6e9ee; --soft: #a2acbb; --accent: #8ab4ff; --bad: #ff9c94; --good: #7fd69b; }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; display: grid; grid-template-columns: 15rem minmax(0, 1fr); background: var(--page); color: var(--ink); font: 15px/1.55 system-ui, sans-serif; overflow-wrap: anywhere; }
a { color: var(--accent); }
code, pre, h3, textarea, [data-param] { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 0.92em; }
pre { margin: 0.5rem 0; padding: 0.7rem; overflow: auto; border: 1px solid var(--line); border-radius: 6px; background: var(--panel); }
pre.ts, pre.sh { white-space: pre-wrap; }
pre code { font-size: inherit; }
p { margin: 0.4rem 0; }
small, .facts, .route, summary { color: var(--soft); font-weight: 400; }
blockquote { margin: 0.5rem 0; padding-left: 1rem; border-left: 3px solid var(--line); }
table { border-collapse: collapse; }
th, td { padding: 0.2rem 0.6rem; border: 1px solid var(--line); text-align: left; }
nav { position: sticky; top: 0; height: 100vh; padding: 1.5rem 1rem; overflow: auto; border-right: 1px solid var(--line); background: var(--panel); }
nav .topic { display: grid; margin-top: 1rem; }
nav a { padding: 0.1rem 0.6rem; border-radius: 4px; color: inherit; text-decoration: none; }
nav a:hover { background: var(--line); }
main { max-width: 78rem; padding: 1.2rem 2.5rem 4rem; }
h1 { margin: 0 0 0.5rem; }
h1 small { font-size: 1rem; }
h2 { margin: 2.5rem 0 0.3rem; }
h3 { margin: 0; font-size: 1.1rem; }
h3 a { text-decoration: none; }
h4 { margin: 1rem 0 0.2rem; font-size: 0.9rem; }
summary { cursor: pointer; }
details label { max-width: 32rem; margin-top: 0.6rem; }
article { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); gap: 0.4rem 2.5rem; align-items: start; margin-top: 1.5rem; padding-top: 1.2rem; border-top: 1px solid var(--line); }
article header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: 0 1rem; align-items: baseline; }
.entries { margin: 0.2rem 0; padding: 0; list-style: none; }
.entries > li { margin: 0.25rem 0; }
.entries .entries { padding-left: 1rem; border-left: 2px solid var(--line); }
.entries p { margin: 0; }
.term { font-weight: 600; }
form { display: grid; gap: 0.6rem; padding: 1rem; border-radius: 8px; background: var(--panel); }
label { display: grid; gap: 0.15rem; }
label.check, .actions { display: flex; flex-wrap: wrap; gap: 0.3rem 0.8rem; align-items: center; }
label.check { gap: 0.3rem; }
input:not([type=checkbox]), select, textarea { width: 100%; padding: 0.4rem 0.5rem; border: 1px solid var(--line); border-radius: 5px; background: var(--page); color: inherit; resize: vertical; }
[aria-invalid=true] { border-color: var(--bad) !important; }
button { padding: 0.4rem 1.2rem; border: 0; border-radius: 5px; background: var(--accent); color: var(--page); font: inherit; font-weight: 600; cursor: pointer; }
.reject { color: var(--bad); font-size: 0.9em; white-space: pre-line; }
.reject:empty { display: none; }
.status { color: var(--good); }
.status.failed { color: var(--bad); }
.result { max-height: 22rem; margin: 0; background: var(--page); white-space: pre-wrap; }
@media (max-width: 62rem) { article { grid-template-columns: minmax(0, 1fr); } }
@media (max-width: 44rem) {
  body { display: block; }
  nav { position: static; height: auto; max-height: 40vh; }
  main { padding: 1rem; }
}
`;
