const { inert } = require('../../../../dist/nodes/common/item/summary');
const { body } = require('../../../../dev/bodies');
const { host } = require('../../../support/host');

const named = (name) => body('upzelo', 'subscription.discount', { 'data.customer.name': name });

test.each([
	['<!channel> & Co', '‹!channel› & Co'],
	['@everyone @Here', '(at)everyone (at)Here'],
	['@\u200bchannel', '(at)channel'],
	['[pay](https://example.com)', '(pay)(https://example.com)'],
	['ping@here now', 'ping(at)here now'],
	['@\u200dhere', '(at)here'],
	['@here.example', '(at)here.example'],
	['two\r\nlines\u2028\u202eflipped', 'two lines flipped'],
])('a customer named %j reads %j in the summary', async (name, shown) => {
	expect((await host('upzeloTrigger').item(named(name))).summary).toContain(
		`accepted by ${shown} (priya`,
	);
});

test.each([
	'tove@hereford-dairy.example',
	'info@channel-islands.example',
	'desk@here.example',
	'@hereford',
	'علی\u200cرضا',
	'അവന്\u200d',
	'👩\u200d🔧 Repairs',
	'山田\u3000太郎',
	'Acme [EU]',
])('a customer named %j reads just so', async (name) => {
	expect((await host('upzeloTrigger').item(named(name))).summary).toContain(`by ${name} (priya`);
});

test('cutting a long line makes no mention of a harmless word', () => {
	for (let length = 280; length < 300; length++) {
		const line = inert(`${'x'.repeat(length)} tove@hereford-dairy.example`);
		expect(line).not.toMatch(/@here(?!f)/);
		expect(line.length).toBeLessThanOrEqual(300);
	}
});
