// What happens when a workflow is published, or a test run starts in the editor.
import { NodeOperationError, type IHookFunctions } from 'n8n-workflow';

import { filled, type Form } from '../data/json';
import { isRestart, log, readCredential } from '../host/context';
import { selectionProblem, settingsOf, type Settings } from '../output/settings';
import { secretProblem } from './authenticate';
import { cancelPendingReport } from './listening';
import { lacksCredential, requestSample, wantsSample } from './selfCall';
import type { WebhookSource } from './source';

/** A fault in the node's own settings. Only publishing again can mend it, so it always throws. */
function nodeProblem(
	context: IHookFunctions,
	source: WebhookSource,
	settings: Settings,
): string | null {
	const field = settings.authentication === 'signature' ? 'Signing Key' : 'Webhook Secret';
	return (
		selectionProblem(settings) ??
		(lacksCredential(context, source, settings)
			? `The trigger has no credential, so it would refuse every delivery. Select one with a ${field}, or set Authentication to None.`
			: null)
	);
}

function authenticationProblem(credential: Form, authentication: string): string | null {
	if (authentication === 'none') return null;
	if (authentication !== 'signature') return secretProblem(filled(credential.webhookSecret));
	return filled(credential.signingKey) === ''
		? 'The Signing Key is empty. Enter it in the credential, or choose another Authentication.'
		: null;
}

/**
 * If publishing throws, n8n removes the URL until someone publishes again, and every event until
 * then is lost. So for a workflow that is already live, the problem is only logged.
 */
export function failUnlessLive(context: IHookFunctions, problem: string): void {
	const isLive = context.getActivationMode() === 'update' || isRestart(context);
	if (!isLive || context.getMode() === 'manual')
		throw new NodeOperationError(context.getNode(), problem);
	log(context, 'warn', problem);
}

/** Fails on settings that would lose every event. Resolves to true, as `checkExists` needs. */
export async function prepare(context: IHookFunctions, source: WebhookSource): Promise<boolean> {
	const settings = settingsOf(context);
	if (context.getMode() === 'manual') {
		cancelPendingReport(context);
		if (wantsSample(context, source, settings)) {
			await requestSample(context, settings);
			return true;
		}
	}
	const problemOfNode = nodeProblem(context, source, settings);
	if (problemOfNode !== null) throw new NodeOperationError(context.getNode(), problemOfNode);

	const { authentication, options } = settings;
	const credential = await readCredential(context, source).catch(() => null);
	const problem =
		credential === null
			? "n8n could not load the trigger's credential. Check that it exists."
			: (authenticationProblem(credential, authentication) ??
				source.setupProblem?.(credential, options, authentication));
	if (problem) failUnlessLive(context, problem);
	return true;
}
