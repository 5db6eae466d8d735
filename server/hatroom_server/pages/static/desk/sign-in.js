// The form that asks for a teacher's key.

import { enter, host, leaveFor } from "../host/session.js";
import { button, h } from "../shared/dom.js";
import { mascots } from "../shared/figures.js";
import { field, form, input, problem, submitButton } from "../shared/forms.js";
import { heading } from "../shared/screen.js";
import { tr } from "../shared/words.js";
import { desk } from "./state.js";

export function signInScreen() {
	const props = {
		type: "password",
		required: true,
		maxlength: 512,
		dir: "ltr",
		autocomplete: "current-password",
	};
	return h(
		"main.entry",
		{ key: "sign-in" },
		mascots(),
		heading(tr("Sign in to your desk")),
		form(
			() => enter({ type: "sign_in", key: host.key.trim() }),
			field(
				tr("Key"),
				input(host.key, (typed) => (host.key = typed), { ...props, autofocus: true }),
				tr("Whoever runs the server gives you one. On your own computer, start Hatroom again instead."),
			),
			problem(host.problem),
			submitButton(tr("Sign in")),
		),
		desk.teacher.token && button(tr("Back to your desk"), () => leaveFor("desk")),
	);
}
