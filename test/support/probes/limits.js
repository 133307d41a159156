// Prints the status that each hostile body gets. The test runs this under a small heap.
const { toItem } = require('../../../dev/pipeline');
const { providers } = require('../../../dev/bodies');

const LIMIT = 4 * 2 ** 20;
const billaBear = providers.find(({ id }) => id === 'billabear');
const filledWith = (piece) => piece.repeat(Math.floor((LIMIT - 100) / piece.length));
const inMessage = (piece) =>
	`{"type":"integration_crm_failure","exception":{"message":"${filledWith(piece)}"}}`;

const bodies = {
	huge: () => Buffer.alloc(200 * 2 ** 20, '['),
	deepLists: () => filledWith('['),
	deepObjects: () => filledWith('{"a":'),
	manyObjects: () => `{"type":"x","a":[${filledWith('{},')}0]}`,
	manyLargeNumbers: () => `{"type":"x","a":[${filledWith('12345678901234567890,')}0]}`,
	oneLargeNumber: () => `{"type":"payment_received","amount":${filledWith('9')}}`,
	backslashes: () => inMessage('\\\\'),
	quotes: () => inMessage('token\\":\\"'),
	almostEmails: () => inMessage('a@'),
	oneWord: () => inMessage('a'),
};

const statuses = Object.entries(bodies).map(([name, make]) => {
	const made = make();
	const result = toItem(billaBear, Buffer.isBuffer(made) ? made : Buffer.from(made), {
		maskPersonalData: name !== 'manyObjects',
	});
	return [name, result.status ?? 200];
});
console.log(JSON.stringify(Object.fromEntries(statuses)));
