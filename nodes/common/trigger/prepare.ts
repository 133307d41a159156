// What happens when a workflow is published, or a test run starts in the editor.
import { NodeOperationError, type IHookFunctions } from 'n8n-workflow';

import { secretProblem } from '../delivery/authenticate';
import { filled, type Form } from '../json';
import type { Provider } from '../provider';
import { withdrawReport } from './listening';
import { requestSample, wantsSample } from './selfCall';
import { hasCredential, readCredential, settingsOf, type Settings } from './settings';

export function selectionProblem({ events, allEvents, otherEvents }: Settings): string | null {
	const any = allEvents || events.length + otherEvents.length > 0;
	return any ? null : 'No event is selected. Choose at least one under Events.';
}

function authenticationProblem(credential: Form | null, authentication: string): string | null {
	if (authentication === 'none') return null;
	const field = authentication === 'signature' ? 'Signing Key' : 'Webhook Secret';
	if (credential === null) {
		return `The trigger has no credential, so it would refuse every delivery. Select one with a ${field}, or set Authentication to None.`;
	}
	if (authentication !== 'signature') return secretProblem(filled(credential.webhookSecret));
	return filled(credential.signingKey) === ''
		? 'The Signing Key is empty. Enter it in the credential, or choose another Authentication.'
		: null;
}

/** Fails on settings that would lose every event. Resolves to true, as `checkExists` needs. */
export async function prepare(context: IHookFunctions, provider: Provider): Promise<boolean> {
	const settings = settingsOf(context);
	if (context.getMode() === 'manual') {
		withdrawReport(context);
		if (wantsSample(context, provider, settings)) {
			await requestSample(context, settings);
			return true;
		}
	}
	const { authentication, options } = settings;
	const credential = await readCredential(context, provider);
	const problem =
		selectionProblem(settings) ??
		authenticationProblem(hasCredential(context, provider) ? credential : null, authentication) ??
		provider.setupProblem?.(credential, options, authentication);
	if (problem) throw new NodeOperationError(context.getNode(), problem);
	return true;
}
