// `npm run bench`. With --pipeline it leaves out the part that needs n8n.
const { pipeline } = require('./pipeline');
const { throughput } = require('./throughput');

pipeline();
if (!process.argv.includes('--pipeline')) throughput();
