// Metrics, and how much of the recorded usage an invoice bills.
const { periodBefore } = require('./records');

const valuesOf = (events, { aggregation_property: name }) =>
	events.map(({ properties }) => properties?.[name]).filter((value) => value !== undefined);

/** Only a sum looks at an event's `value`. The last three read one of its properties. */
const AGGREGATIONS = {
	sum: (events) => events.reduce((sum, { value }) => sum + value, 0),
	count: (events) => events.length,
	max: (events, metric) => Math.max(0, ...valuesOf(events, metric).map(Number)),
	latest: (events, metric) => Number(valuesOf(events, metric).at(-1) ?? 0),
	unique_count: (events, metric) => new Set(valuesOf(events, metric).map(String)).size,
};

const passes = ({ properties }, { name, value, type }) =>
	(String(properties?.[name]) === value) === (type === 'inclusive');

/** The events of the last period that are for the price's own metric. Each id counts once. */
function billedUsage({ usage, now }, { id, price }) {
	const { metric } = price;
	const own = usage.filter(
		(event) =>
			event.subscription === id &&
			event.code === metric.code &&
			event.created_at >= periodBefore(now(), price) &&
			metric.filters.every((filter) => passes(event, filter)),
	);
	const distinct = [...new Map(own.map((event) => [event.event_id, event])).values()];
	return AGGREGATIONS[metric.aggregation_method](distinct, metric);
}

module.exports = { billedUsage };
