// `npm run freeze`: adds today's public names to those that may never go away.
const fs = require('node:fs');
const { publicNames } = require('../../dev/public-names');

const FILE = 'test/fixtures/released/names.txt';

const frozen = fs.readFileSync(FILE, 'utf8').split('\n').filter(Boolean);
fs.writeFileSync(FILE, `${[...new Set([...frozen, ...publicNames()])].join('\n')}\n`);
