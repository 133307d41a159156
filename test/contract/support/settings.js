// Reads from the environment which installation the contract suite runs against.

const withoutSlash = (url) => url.trim().replace(/\/+$/, '');

/**
 * Null if none of the product's variables is set, which means the stand-in.
 *
 * CONTRACT_ALLOW_WRITES lists addresses and is no plain switch. A switch that was left on in a
 * shell would also allow writes to the next installation that somebody names there.
 *
 * @param {Record<string, string>} variables The variable of each field of the credential
 */
function installationIn(environment, variables) {
	const names = Object.values(variables);
	const missing = names.filter((name) => !environment[name]?.trim());
	if (missing.length === names.length) return null;
	if (missing.length > 0) {
		throw new Error(`Set ${missing.join(' and ')} too, or none of ${names.join(', ')}.`);
	}
	const credential = Object.fromEntries(
		Object.entries(variables).map(([field, name]) => [field, environment[name]]),
	);
	const writable = (environment.CONTRACT_ALLOW_WRITES ?? '').split(',').map(withoutSlash);
	return { credential, mayWrite: writable.includes(withoutSlash(credential.baseUrl)) };
}

module.exports = { installationIn };
