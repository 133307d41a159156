const { startBillaBear } = require('../../dev/stand-ins/billabear');
const { useActions } = require('./use-actions');

const DAY = 86_400_000;

/** An empty BillaBear for each test, and the node to work on it. */
function useBillaBear(options) {
	const start = () => startBillaBear({ empty: true, ...options });
	const { standIn: bear, node } = useActions('billaBear', start);

	/** Lets `arrange` act so many days ago, and runs all billing from then until now. */
	function daysAgo(days, arrange) {
		const then = Date.now() - days * DAY;
		bear().clock = () => then;
		const made = arrange();
		bear().passDays(days);
		bear().clock = () => Date.now();
		return made;
	}

	/** What the customer's card pays from now on: at once, and then within so many days. */
	function watchCard(customer) {
		const before = bear().charged(customer).length;
		return (days = 0) => {
			bear().passDays(days);
			return bear().charged(customer).slice(before);
		};
	}

	/** A write to a subscription, by the node's newest version. */
	const on = ({ id }, operation, parameters) =>
		node(
			`subscription.${operation}`,
			{ subscriptionId: id, ...parameters },
			{ version: 1.2 },
		).item();

	return { bear, node, daysAgo, watchCard, on };
}

module.exports = { useBillaBear };
