const fs = require('node:fs');
const path = require('node:path');
const { N8N_VERSION, tempFolder } = require('../../../dev/n8n');
const { removeFolder } = require('../../../dev/n8n/temp');
const { describeInstallation } = require('../../../scripts/demo/progress');

test("the first start tells each stage of n8n's installation", () => {
	const cache = tempFolder('cache');
	const modules = path.join(cache, `n8n-${N8N_VERSION}.partial-1`, 'node_modules');
	expect(describeInstallation(cache)).toBe('');

	fs.mkdirSync(path.dirname(modules));
	expect(describeInstallation(cache)).toContain('which packages');

	for (let index = 0; index < 300; index++) {
		const folder = path.join(modules, `package-${index}`);
		fs.mkdirSync(folder, { recursive: true });
		if (index < 250) fs.writeFileSync(path.join(folder, 'package.json'), '{}');
	}
	expect(describeInstallation(cache)).toContain('25%');

	fs.writeFileSync(path.join(modules, '.package-lock.json'), '{}');
	expect(describeInstallation(cache)).toContain('being compiled');
	removeFolder(cache);
});
