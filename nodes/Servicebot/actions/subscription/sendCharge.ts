// The requests of Add Charge: add it, make sure of its amount, and approve it.
import { Refused } from '../../../common/action/failure';
import { ApiError, explain } from '../../../common/api/errors';
import type { Access } from '../../../common/api/transport';
import type { Fields } from '../../../common/data/fields';
import { isRoundedOn } from '../../api/rounding';
import { instanceRow } from '../shared/rows';
import { send } from '../shared/send';
import { inWords } from '../shared/show';
import { chargesOf, totalOf } from './charges';

export const SPLIT_ADVICE = 'Add it as two charges: a round amount, and the rest.';

interface NewCharge {
	minor: number;
	description: string;
	bills: boolean;
}

/** The charge exists by now, so no failure of a later step means that nothing was changed. */
async function afterAdding<T>(step: Promise<T>, messageOf: (cause: string) => string): Promise<T> {
	return await step.catch((error: unknown) => {
		throw new ApiError(messageOf(explain(error)));
	});
}

/** Servicebot's reply repeats the amount as it was sent, but Stripe gets it as it was stored. */
async function removeIfRounded(access: Access, id: string, chargeId: number, minor: number) {
	const instance = await afterAdding(
		instanceRow(access, id),
		(cause) => `The charge was added but not billed, as its amount could not be checked. ${cause}`,
	);
	const stored = chargesOf(instance).find((charge) => charge.count('id') === chargeId);
	if (!stored) throw new ApiError('Servicebot does not show the new charge, so it was not billed.');
	if (stored.count('amount') === minor) return;

	const rounding = `Servicebot rounded the charge to ${inWords(totalOf(instance, [stored]))}`;
	await afterAdding(
		send(access, { path: `/charge/${chargeId}/cancel` }),
		(cause) => `${rounding}. It is not billed, but removing it failed. ${cause}`,
	);
	throw new Refused(
		`${rounding}, so the node removed it again. The customer may have got a mail about it. ${SPLIT_ADVICE}`,
	);
}

export async function sendCharge(access: Access, id: string, wanted: NewCharge): Promise<Fields> {
	const { minor, description, bills } = wanted;
	const path = `/service-instances/${id}/add-charge`;
	const charge = await send(access, { path, body: { amount: minor, description } });
	const mayBeRounded = isRoundedOn(minor) !== 'none';
	if (!bills && !mayBeRounded) return charge;

	const chargeId = charge.count('id');
	if (chargeId === null) {
		throw new ApiError('Servicebot did not name the new charge, so it was not billed.');
	}
	if (mayBeRounded) await removeIfRounded(access, id, chargeId, minor);
	if (!bills) return charge;
	// Servicebot marks the charge as approved only after a second call to Stripe, which can fail too.
	await afterAdding(
		send(access, { path: `/charge/${chargeId}/approve` }),
		(cause) =>
			`The charge was added, but it is not sure whether Stripe has it. ${cause} If it is among the customer's pending invoice items in Stripe, it will be billed, and approving it in Servicebot would bill it twice.`,
	);
	return charge;
}
