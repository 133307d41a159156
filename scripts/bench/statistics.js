const median = (values) => [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];

/** The median of the ratios within each round, and their range. */
function ratio(numerators, denominators) {
	const ratios = numerators.map((value, round) => value / denominators[round]);
	const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map(
		(value) => value.toFixed(2),
	);
	return `${middle.padStart(6)}  (${least} to ${most})`;
}

/**
 * The range that holds the true median of such values with a probability of 95%. It assumes no
 * distribution, only that each value falls above or below the median as a coin does.
 */
function medianInterval(values) {
	const sorted = [...values].sort((a, b) => a - b);
	const outside = Math.max(
		Math.round((sorted.length - 1.96 * Math.sqrt(sorted.length)) / 2) - 1,
		0,
	);
	return [sorted[outside], sorted.at(-1 - outside)];
}

module.exports = { median, medianInterval, ratio };
