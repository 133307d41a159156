// The ids of events that come both by webhook and by poll, without the provider's prefix.
// Triggers store them to recognise repeats, so their form must never change.

export const paymentKey = (id: string): string => `payment:${id}`;

export const newCustomerKey = (id: string): string => `customer:${id}`;
