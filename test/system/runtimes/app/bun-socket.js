import server from './for-bun.ts';

const { port } = Bun.serve({ ...server, hostname: '127.0.0.1', port: 0 });
console.log(JSON.stringify({ port }));
