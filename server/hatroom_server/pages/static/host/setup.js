// The form that opens a room.

import { button, h } from "../shared/dom.js";
import { mascots } from "../shared/figures.js";
import { field, form, input, problem, submitButton } from "../shared/forms.js";
import { keepInTab } from "../shared/memory.js";
import { heading, redraw } from "../shared/screen.js";
import { tr } from "../shared/words.js";
import { lessonAndClassList, readClassList, tooLongText } from "./lesson.js";
import { enter, host, leaveFor, tooLarge } from "./session.js";
import { foldedFields, group, settingsFields, settingsToSend } from "./settings.js";

const draft = keepInTab("setup", { settings: {}, lesson: "", names: "", column: "", teams: false });

export function setupScreen() {
	const { room } = host.last;
	const keyField = input(host.key, (typed) => (host.key = typed), {
		type: "password",
		required: true,
		maxlength: 512,
		dir: "ltr",
	});
	return h(
		"main.setup",
		{},
		h(
			"div.welcome",
			{},
			mascots(),
			heading(tr("Set up a game")),
			room && button(tr("Back to room {code}", { code: room }), () => leaveFor("connecting")),
			button(tr("Sign in to your desk"), () => leaveFor("sign-in"), { "data-quiet": true }),
		),
		form(
			create,
			h(
				"div.groups",
				{},
				h("div", {}, settingsFields(draft.settings, {})),
				h(
					"div",
					{},
					group(tr("Lesson and class list"), lessonAndClassList(draft)),
					group(
						tr("Server"),
						field(tr("Server key"), keyField, tr("Printed in the terminal when the server started.")),
					),
					foldedFields(draft.settings, {}),
				),
			),
			h("div.finish", {}, problem(host.problem), submitButton(tr("Open the room"))),
		),
	);
}

async function create() {
	const { roster, fault } = await readClassList(draft);
	const settings = settingsToSend(draft.settings, {});
	/** @type {Wire.Command} */
	const command = { type: "create", key: host.key.trim(), settings, built_in: draft.lesson || null, roster };
	host.problem = fault || (tooLarge(command) ? tooLongText() : "");
	if (!host.problem) enter(command);
	redraw();
}
