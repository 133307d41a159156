import type { Icon, ICredentialType, INodeProperties } from 'n8n-workflow';

import { currencyFields, webhookSecretField } from '../nodes/common/editor/credentialFields';

export class UpzeloApi implements ICredentialType {
	name = 'upzeloApi';

	displayName = 'Upzelo API';

	icon: Icon = { light: 'file:../icons/upzelo.svg', dark: 'file:../icons/upzelo.dark.svg' };

	documentationUrl = 'https://docs.upzelo.com/integrations/webhooks';

	properties: INodeProperties[] = [
		webhookSecretField,
		...currencyFields,
		{
			displayName: 'App ID',
			name: 'appId',
			type: 'string',
			default: '',
			placeholder: 'e.g. upz_app_0123456789ab',
			hint: "From Upzelo's Developer section; several with commas. Events of other apps are refused. Empty accepts every app.",
		},
	];
}
