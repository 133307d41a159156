const { actionHost } = require('./action-host');
const { useStandIn } = require('./use-stand-in');

/** A fresh stand-in for each test, and `node('invoice.refund', parameters)` to work on it. */
function useActions(type, start) {
	const standIn = useStandIn(start);
	function node(name, parameters, settings) {
		const [resource, operation] = name.split('.');
		return actionHost(type, { resource, operation, ...parameters }, standIn().credential, settings);
	}
	return { standIn, node };
}

module.exports = { useActions };
