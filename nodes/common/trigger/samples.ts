import { Refusal } from '../delivery/refusal';
import type { Delivery, Provider } from '../provider';
import { accept } from './accept';
import type { Settings } from './settings';

/** A sample of each selected event, through the same steps as a real delivery. */
export function sampleDeliveries(provider: Provider, settings: Settings): Delivery[] {
	const known = [...settings.events, ...settings.otherEvents].filter((name) =>
		provider.events.has(name),
	);
	const events = known.length > 0 ? [...new Set(known)] : [provider.headline];
	// A sample belongs to no account and no mode, so those filters are left out.
	const options = { ...settings.options, mode: 'all' };
	const gate = { settings: { ...settings, events, options }, credential: {} };
	return events.flatMap((name) => {
		const delivery = accept(provider, Buffer.from(JSON.stringify(provider.sample(name))), gate);
		if (delivery instanceof Refusal) return [];
		return { ...delivery, sample: true, repeat: 'keep' };
	});
}
