// jest loads an environment once per process and outside its sandbox. See shared-libraries.js.
const { TestEnvironment } = require('jest-environment-node');

module.exports = class UnitEnvironment extends TestEnvironment {
	async setup() {
		await super.setup();
		this.global.requireOutsideSandbox = require;
	}
};
