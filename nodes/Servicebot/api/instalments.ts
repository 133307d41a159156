// A split order is paid in instalments. Servicebot turns each into a charge on its day.
import type { Fields } from '../../common/data/fields';

/** The instalments that have not become a charge yet, the soonest first. */
export function openInstalments(instance: Fields): Fields[] {
	if (instance.word('type') !== 'split') return [];
	const made = instance
		.at('references')
		.list('charge_items')
		.filter((charge) => charge.text('description')?.startsWith('SPLIT_'));
	const dayOf = (instalment: Fields): number => instalment.count('charge_day') ?? 0;
	return instance
		.at('split_configuration')
		.list('splits')
		.sort((a, b) => dayOf(a) - dayOf(b))
		.slice(made.length);
}

/** Servicebot gives an instalment no currency, so its database fills in USD. */
export function billsInWrongCurrency(instance: Fields): boolean {
	const currency = instance.at('payment_plan').text('currency')?.trim().toUpperCase() ?? 'USD';
	return instance.word('type') === 'split' && currency !== 'USD';
}
