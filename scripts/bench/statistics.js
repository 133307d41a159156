const median = (values) => [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];

/** The median of the ratios within each round, and their range. */
function ratio(numerators, denominators) {
	const ratios = numerators.map((value, round) => value / denominators[round]);
	const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map(
		(value) => value.toFixed(2),
	);
	return `${middle.padStart(6)}  (${least} to ${most})`;
}

module.exports = { median, ratio };
