const { startServicebot } = require('../../dev/stand-ins/servicebot');
const { useActions } = require('./use-actions');

/** An empty Servicebot for each test, the node to work on it, and what a customer's card paid. */
function useServicebot(options) {
	const start = () => startServicebot({ empty: true, ...options });
	const { standIn: bot, node } = useActions('servicebot', start);
	const on = (operation, { id }, settings = {}, parameters = {}) =>
		node(`subscription.${operation}`, { subscriptionId: id, options: settings, ...parameters });
	const cardOf = (subscription) => bot().stripe.cardOf(subscription.own.customer);
	return { bot, node, on, cardOf };
}

module.exports = { useServicebot };
