// The ids of events that come both by webhook and by poll, without the provider's prefix.
// Triggers store these ids to drop repeats, so their form must never change.
import type { Fields } from '../../common/data/fields';

/** The time tells apart two installations whose instances have the same number. */
export function newInstanceKey(instance: Fields): string | null {
	const id = instance.id('id');
	const created = instance.time('created_at');
	return id && `instance:${id}${created === null ? '' : `:${Date.parse(created)}`}`;
}

/** A reactivation sets a new `subscribed_at`, so a second cancellation gets a key of its own. */
export function cancellationKey(instance: Fields): string | null {
	const key = newInstanceKey(instance);
	return key && `${key}:cancelled:${instance.count('subscribed_at') ?? 0}`;
}
