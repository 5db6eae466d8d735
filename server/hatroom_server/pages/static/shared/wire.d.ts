// Made by scripts/generate.py from hatroom_protocol. Do not edit.

declare namespace Wire {
	type Mark = "right" | "wrong" | "pass" | "missing";
	type Source = "typed" | "delegated" | "bot" | "stand-in" | "missing";
	type Phase = "lobby" | "huddle" | "guessing" | "reveal" | "finished";
	type Command = Answer | ChooseTable | Create | GetCatalogue | Guess | Join | Look | Ping | ReadRoster | Redeem | Resume | Say | SetPlan | Watch | WatchLeague | AddBots | AddTime | Admit | CallHuddle | ChangeStage | ChooseLink | Configure | Decline | DeleteLine | End | Erase | Export | GetHandoff | LoadLesson | LoadRoster | Lock | Move | Mute | Next | NextQuestion | NextStage | Pause | ReadChat | Readmit | ReleaseHint | Remove | Rename | SetAddress | ShowDebrief | SkipQuestion | Start | DeleteGame | DeleteLesson | DeleteList | GetGames | GetLesson | GetLessonFile | GetLessonOdds | GetLessons | GetList | GetLists | ReadUpload | Reopen | SaveLesson | SaveList | SignIn | SignOut | Upload;
	type Message = Accepted | Catalogue | Chat | ChatLog | Clock | Created | Deal | Error | Finished | Huddle | Joined | Moved | Pending | Pong | Reveal | RoomInfo | RosterRead | Stage | Team | Waiting | Watching | Board | ChatHistory | Debrief | File | FilePart | Handoff | League | Games | KeptLesson | KeptList | LessonOdds | Lessons | Lists | SignedIn | SignedOut | Uploaded | Answered | Question;
	interface Accepted {
		type: "accepted";
		round: number;
		color: number | null;
		strategy: string | null;
		why: string | null;
	}
	interface AddBots {
		type: "add_bots";
		count?: number;
	}
	interface AddTime {
		type: "add_time";
		seconds?: number;
	}
	interface Admit {
		type: "admit";
		request?: number | null;
		requests?: Array<number> | null;
	}
	interface Answer {
		type: "answer";
		asking: number;
		choice?: number | null;
		number?: number | null;
	}
	interface Answered {
		type: "answered";
		asking: number;
		choice: number | null;
		number: number | null;
	}
	interface Asking {
		asking: number;
		text: string;
		choices: Array<string>;
		low: number;
		high: number;
		unit: string | null;
		again: boolean;
		open: boolean;
		tally: Tally | null;
	}
	interface Bar {
		label: string;
		count: number;
		before: number | null;
		right: boolean;
		happened: boolean;
	}
	interface Board {
		type: "board";
		room: string;
		phase: "lobby" | "huddle" | "guessing" | "reveal" | "finished";
		round: number;
		stage: Stage;
		link: string;
		links: Array<string>;
		locked: boolean;
		paused: boolean;
		seconds: number | null;
		players: Array<BoardPlayer>;
		absent: Array<string>;
		bots: number;
		answered: number;
		expected: number;
		standings: Array<Standing>;
		results: Array<BoardResult>;
		bots_label: "optimal" | "best found" | null;
		bots_thinking: boolean;
		notice: string | null;
		lesson: LessonProgress | null;
		broker: "connecting" | "connected" | "refused" | "down" | null;
		actions: Array<string>;
		next: "start" | "deal" | "close" | "stage" | null;
		next_round: number;
		address: string | null;
		unreached: Array<string>;
		revealed: number;
		buttons: Array<HostButton>;
		requests: Array<Request>;
		chat_lines: number;
		own_tables: Array<number>;
		cures: Array<HostButton>;
		insight: ClassInsight | null;
		question: BoardAsking | null;
		questions_asked: number;
		cue: Cue | null;
		team_sizes: Array<number>;
	}
	interface BoardAsking {
		asking: number;
		text: string;
		choices: Array<string>;
		low: number;
		high: number;
		unit: string | null;
		again: boolean;
		open: boolean;
		tally: Tally | null;
		answered: number;
		expected: number;
	}
	interface BoardPlayer {
		player: number;
		name: string;
		team: number | null;
		online: boolean;
		removed: boolean;
		answered: boolean | null;
		table: number | null;
		seat: number | null;
		listed: boolean;
		recent: boolean;
		muted: boolean;
	}
	interface BoardResult {
		team: number;
		hats: Array<number>;
		guesses: Array<number | null>;
		marks: Array<"right" | "wrong" | "pass" | "missing">;
		sources: Array<"typed" | "delegated" | "bot" | "stand-in" | "missing">;
		won: boolean;
		in_sync: boolean;
		bots: BotsResult;
		names: Array<string>;
		number: number | null;
	}
	interface BotsResult {
		guesses: Array<number | null>;
		marks: Array<"right" | "wrong" | "pass" | "missing">;
		won: boolean;
	}
	interface CallHuddle {
		type: "huddle";
	}
	interface Catalogue {
		type: "catalogue";
		rules: Record<string, string>;
		lessons: Record<string, LessonOffer>;
		settings: Array<SettingField>;
	}
	interface ChangeStage {
		type: "stage";
		settings?: SettingsChange;
		title?: string | null;
		shuffle?: boolean;
	}
	interface Chat {
		type: "chat";
		name: string;
		text: string;
	}
	interface ChatHistory {
		type: "chat_history";
		lines: Array<ChatLine>;
	}
	interface ChatLine {
		line: number;
		player: number;
		name: string;
		team: string;
		text: string;
		deleted: boolean;
	}
	interface ChatLog {
		type: "chat_log";
		lines: Array<Chat>;
	}
	interface ChooseLink {
		type: "link";
		link: string;
	}
	interface ChooseTable {
		type: "table";
		table: number | null;
	}
	interface ClassInsight {
		round: number;
		current: boolean;
		found: number;
		headline: string;
		move: "hint" | "round" | "ask" | "move-on";
		team: number | null;
		advice: string;
		findings: Array<Finding>;
	}
	interface Clock {
		type: "clock";
		seconds: number | null;
		paused: boolean;
	}
	interface Configure {
		type: "configure";
		settings: SettingsChange;
	}
	interface Create {
		type: "create";
		language?: string | null;
		key?: string;
		settings?: Settings;
		lesson?: Lesson | null;
		built_in?: string | null;
		roster?: Array<RosterEntry>;
		rehearsal?: boolean;
	}
	interface Created {
		type: "created";
		room: string;
		token: string;
	}
	interface Cue {
		cue: number;
		action: "ask" | "show" | "compare" | "ask-again" | "close";
		text: string;
	}
	interface Deal {
		type: "deal";
		round: number;
		team: number;
		seat: number;
		hats: Array<number | null>;
		answered?: boolean;
		guess?: number | null;
		strategy?: string | null;
		why?: string | null;
	}
	interface Debrief {
		type: "debrief";
		slide: Slide | null;
		index: number;
		count: number;
	}
	interface Decline {
		type: "decline";
		request?: number | null;
		requests?: Array<number> | null;
	}
	interface DeleteGame {
		type: "delete_game";
		language?: string | null;
		key?: string;
		room: string;
	}
	interface DeleteLesson {
		type: "delete_lesson";
		language?: string | null;
		key?: string;
		id: number;
	}
	interface DeleteLine {
		type: "delete_line";
		line: number;
	}
	interface DeleteList {
		type: "delete_list";
		language?: string | null;
		key?: string;
		id: number;
	}
	interface Division {
		rule: string;
		colors: number;
		weights: Array<number> | null;
		team_size: number;
		discovery: boolean;
		rows: Array<LeagueRow>;
		more: number;
		rule_title: string | null;
	}
	interface End {
		type: "end";
	}
	interface Erase {
		type: "erase";
		player?: number | null;
		absent?: string | null;
	}
	interface Error {
		type: "error";
		code: string;
		message: string;
	}
	interface Export {
		type: "export";
		format: "csv" | "xlsx" | "json" | "html" | "students" | "answers";
		upload?: boolean;
		name_column?: number | null;
		parts?: boolean;
	}
	interface Failure {
		hats: Array<number>;
		guesses: Array<number | null>;
	}
	interface File {
		type: "file";
		name: string;
		media_type: string;
		base64: string;
		shape: string | null;
		unmatched: Array<string>;
		offset: number;
	}
	interface FilePart {
		type: "file_part";
		offset: number;
		base64: string;
	}
	interface Finding {
		teams: Array<number>;
		verdict: "optimal" | "planned" | "unclear";
		since_round: number | null;
		label: string;
		evidence: string;
		plan: string | null;
	}
	interface Finished {
		type: "finished";
		standings: Array<Standing>;
		questions?: boolean;
	}
	interface FirstSettings {
		rule: string;
		colors: number;
		weights: Array<number> | null;
		team_size: number;
		rounds: number | null;
		guess_seconds: number | null;
		pause_seconds: number | null;
		fill_with_bots: boolean;
		stand_in: boolean;
		discovery: boolean;
		show_odds: boolean;
		chat: boolean;
	}
	interface GameRow {
		room: string;
		title: string | null;
		created: number;
		updated: number;
		finished: boolean;
		players: number;
		rounds: number;
		connected: number;
		rehearsal: boolean;
	}
	interface Games {
		type: "games";
		games: Array<GameRow>;
	}
	interface GetCatalogue {
		type: "catalogue";
		language?: string | null;
	}
	interface GetGames {
		type: "games";
		language?: string | null;
		key?: string;
	}
	interface GetHandoff {
		type: "handoff";
	}
	interface GetLesson {
		type: "read_lesson";
		language?: string | null;
		key?: string;
		id?: number | null;
		built_in?: string | null;
	}
	interface GetLessonFile {
		type: "lesson_file";
		language?: string | null;
		key?: string;
		lesson: Lesson;
	}
	interface GetLessonOdds {
		type: "lesson_odds";
		language?: string | null;
		key?: string;
		lesson: Lesson;
	}
	interface GetLessons {
		type: "lessons";
		language?: string | null;
		key?: string;
	}
	interface GetList {
		type: "list";
		language?: string | null;
		key?: string;
		id: number;
	}
	interface GetLists {
		type: "lists";
		language?: string | null;
		key?: string;
	}
	interface Guess {
		type: "guess";
		round: number;
		color?: number | null;
		strategy?: string | null;
	}
	interface Handoff {
		type: "handoff";
		code: string;
	}
	interface Happened {
		measure: "teams-won" | "bots-won" | "guesses-right" | "in-sync";
		count: number;
		total: number;
		words: string;
	}
	interface HatColor {
		name: string;
		shape: string;
		symbol: string;
		hex: string;
		chance: number;
		label: string;
	}
	interface Head {
		channel?: string | null;
		first?: number;
		have?: number;
		closed?: number | null;
	}
	interface HostButton {
		name: string;
		key: string | null;
		label: string;
		enabled: boolean;
		command: Record<string, unknown> | null;
		confirm: string | null;
	}
	interface Huddle {
		type: "huddle";
		team: number;
		seat: number;
	}
	interface Join {
		type: "join";
		language?: string | null;
		room: string;
		name: string;
		ticket?: string | null;
		reclaim?: boolean;
		unique?: boolean;
		table?: number | null;
	}
	interface Joined {
		type: "joined";
		token: string;
		room: string;
		role: "player" | "host";
	}
	interface KeptLesson {
		type: "lesson";
		id: number | null;
		lesson: Lesson;
	}
	interface KeptList {
		type: "list";
		id: number;
		title: string;
		roster: Array<RosterRow>;
	}
	interface League {
		type: "league";
		broker: "connecting" | "connected" | "refused" | "down";
		rooms: number;
		servers: number;
		divisions: Array<Division>;
	}
	interface LeagueRow {
		room: string;
		name: string | null;
		state: "lobby" | "huddle" | "guessing" | "reveal" | "finished" | "played" | "unavailable";
		rank: number | null;
		deals: number;
		wins: number;
		bot_wins: number;
		in_sync: number;
		lead: number;
	}
	interface Lesson {
		title: string;
		stages: Array<LessonStage>;
	}
	interface LessonOdds {
		type: "lesson_odds";
		stages: Array<StageOdds>;
	}
	interface LessonOffer {
		title: string;
		stages: number;
		minutes: number;
	}
	interface LessonProgress {
		title: string;
		step: number;
		steps: number;
		minutes: number | null;
		hints_left: number;
		next_title: string | null;
	}
	interface LessonQuestion {
		text: string;
		choices?: Array<string>;
		low?: number;
		high?: number;
		unit?: string | null;
		answer?: number | null;
		within?: number;
		explain?: string | null;
		compare?: "teams-won" | "bots-won" | "guesses-right" | "in-sync" | null;
		when?: "before" | "after";
		again?: boolean;
	}
	interface LessonRow {
		title: string;
		stages: number;
		minutes: number;
		id: number;
		updated: number;
	}
	interface LessonStage {
		title: string;
		say?: string | null;
		minutes?: number | null;
		hints?: Array<string>;
		settings?: SettingsChange;
		questions?: Array<LessonQuestion>;
	}
	interface Lessons {
		type: "lessons";
		lessons: Array<LessonRow>;
	}
	interface ListRow {
		id: number;
		title: string;
		students: number;
		teams: number;
		updated: number;
	}
	interface Lists {
		type: "lists";
		lists: Array<ListRow>;
	}
	interface LoadLesson {
		type: "lesson";
		lesson?: Lesson | null;
		built_in?: string | null;
	}
	interface LoadRoster {
		type: "roster";
		roster: Array<RosterEntry>;
	}
	interface Lock {
		type: "lock";
		locked?: boolean;
	}
	interface Look {
		type: "look";
		language?: string | null;
		room: string;
	}
	interface Move {
		type: "move";
		player: number;
		team?: number | null;
		swap?: number | null;
		reset_plan?: boolean;
	}
	interface Moved {
		type: "moved";
		url: string;
	}
	interface Mute {
		type: "mute";
		player: number;
		muted?: boolean;
	}
	interface Next {
		type: "next";
		round?: number | null;
		phase?: "huddle" | "guessing" | "reveal" | null;
	}
	interface NextQuestion {
		type: "question";
		cue?: number | null;
	}
	interface NextStage {
		type: "next_stage";
		step?: number | null;
	}
	interface Pause {
		type: "pause";
		paused?: boolean;
	}
	interface Pending {
		type: "pending";
		request: number;
	}
	interface Ping {
		type: "ping";
	}
	interface Plan {
		name: string;
		title: string;
		words: string;
		table: Array<Array<number | null>> | null;
		odds: PlanOdds | null;
		lookup: PlanLookup | null;
	}
	interface PlanLookup {
		seats: number;
		by_counts: boolean;
		sees: Array<Array<number>>;
		says: Array<number | null>;
		how_to_read: string;
		rest: string | null;
	}
	interface PlanOdds {
		win: string | null;
		win_chance: number;
		best: string | null;
		best_chance: number;
		best_proved: boolean;
		fails_on: Failure | null;
	}
	interface Pong {
		type: "pong";
	}
	interface Question {
		type: "question";
		question: Asking | null;
	}
	interface ReadChat {
		type: "read_chat";
	}
	interface ReadRoster {
		type: "read_roster";
		language?: string | null;
		text: string;
		teams?: boolean;
		name_column?: number | null;
	}
	interface ReadUpload {
		type: "read_upload";
		language?: string | null;
		key?: string;
		kind: "list" | "lesson";
		name_column?: number | null;
	}
	interface Readmit {
		type: "readmit";
		player: number;
	}
	interface Redeem {
		type: "redeem";
		language?: string | null;
		room: string;
		code: string;
	}
	interface ReleaseHint {
		type: "hint";
	}
	interface Remove {
		type: "remove";
		player?: number | null;
		players?: Array<number> | null;
	}
	interface Rename {
		type: "rename";
		player: number;
		name: string;
	}
	interface Reopen {
		type: "reopen";
		language?: string | null;
		key?: string;
		room: string;
	}
	interface Request {
		request: number;
		name: string;
		listed: boolean;
		player: number | null;
		online: boolean;
	}
	interface Resume {
		type: "resume";
		language?: string | null;
		room: string;
		token: string;
	}
	interface Reveal {
		team: number;
		hats: Array<number>;
		guesses: Array<number | null>;
		marks: Array<"right" | "wrong" | "pass" | "missing">;
		sources: Array<"typed" | "delegated" | "bot" | "stand-in" | "missing">;
		won: boolean;
		in_sync: boolean;
		bots: BotsResult;
		type: "reveal";
		round: number;
		standings: Array<Standing>;
	}
	interface RoomInfo {
		type: "room";
		room: string;
		locked: boolean;
		finished: boolean;
		names: Array<string>;
		admission: "open" | "listed" | "approved";
		made_up: string | null;
		ask_table: boolean;
		rehearsal: boolean;
	}
	interface RosterColumn {
		number: number;
		heading: string;
		samples: Array<string>;
	}
	interface RosterEntry {
		name: string;
		team?: string | null;
	}
	interface RosterRead {
		type: "roster_read";
		roster: Array<RosterRow>;
		fault: string | null;
		notes: Array<string>;
		doubt: string | null;
		columns: Array<RosterColumn>;
	}
	interface RosterRow {
		name: string;
		team: string | null;
	}
	interface SaveLesson {
		type: "save_lesson";
		language?: string | null;
		key?: string;
		id?: number | null;
		lesson: Lesson;
	}
	interface SaveList {
		type: "save_list";
		language?: string | null;
		key?: string;
		id?: number | null;
		title: string;
		roster: Array<RosterEntry>;
	}
	interface Say {
		type: "chat";
		text: string;
	}
	interface Seat {
		name: string;
		bot: boolean;
	}
	interface SetAddress {
		type: "address";
		url: string | null;
	}
	interface SetPlan {
		type: "plan";
		strategy?: string | null;
		table?: Array<Array<number | null>> | null;
	}
	interface SettingField {
		name: string;
		kind: "switch" | "whole" | "number" | "choice" | "text";
		label: string;
		help: string;
		default: unknown;
		changes: "with-stage" | "between-rounds" | "any-time";
		low: number | null;
		high: number | null;
		blank: string | null;
		choices: Array<StrategyChoice>;
	}
	interface Settings {
		rule?: string;
		colors?: number;
		weights?: string | Array<number | string> | null;
		team_size?: number;
		rounds?: number | null;
		guess_seconds?: number | null;
		pause_seconds?: number | null;
		fill_with_bots?: boolean;
		stand_in?: boolean;
		discovery?: boolean;
		show_odds?: boolean;
		chat?: boolean;
		admission?: string;
		names?: string;
		teams?: string;
	}
	interface SettingsChange {
		rule?: string;
		colors?: number;
		weights?: string | Array<number | string> | null;
		team_size?: number;
		rounds?: number | null;
		guess_seconds?: number | null;
		pause_seconds?: number | null;
		fill_with_bots?: boolean;
		stand_in?: boolean;
		discovery?: boolean;
		show_odds?: boolean;
		chat?: boolean;
		admission?: string;
		names?: string;
		teams?: string;
	}
	interface ShowDebrief {
		type: "debrief";
		slide?: number | null;
	}
	interface SignIn {
		type: "sign_in";
		language?: string | null;
		key?: string;
		link?: string | null;
	}
	interface SignOut {
		type: "sign_out";
		language?: string | null;
		key?: string;
	}
	interface SignedIn {
		type: "signed_in";
		token: string | null;
		name: string | null;
	}
	interface SignedOut {
		type: "signed_out";
	}
	interface SkipQuestion {
		type: "skip_question";
		cue?: number | null;
	}
	interface Slide {
		key: string;
		title: string;
		paragraphs: Array<string>;
		svg: string | null;
		alt: string;
		lines: Array<string>;
	}
	interface Stage {
		type: "stage";
		stage: number;
		title: string | null;
		say: string | null;
		hints: Array<string>;
		goal: string;
		can_pass: boolean;
		colors: Array<HatColor>;
		first_round: number;
		last_round: number | null;
		settings: FirstSettings;
		more_settings: Record<string, unknown>;
		wanted: "right" | "wrong";
		aims_at_sync: boolean;
		rehearsal: boolean;
	}
	interface StageOdds {
		settings: Record<string, unknown>;
		random: string | null;
		random_chance: number | null;
		bots: string | null;
		bots_chance: number | null;
		bots_proved: boolean;
	}
	interface Standing {
		team: number;
		name: string;
		rank: number;
		rounds: number;
		wins: number;
		bot_wins: number;
		in_sync: number;
		by_sync?: boolean;
	}
	interface Start {
		type: "start";
	}
	interface StrategyChoice {
		name: string;
		title: string;
		words: string;
	}
	interface Tally {
		bars: Array<Bar>;
		answered: number;
		answered_before: number | null;
		happened: Happened | null;
		notes: Array<string>;
		explain: string | null;
	}
	interface Team {
		type: "team";
		team: number;
		seat: number;
		name: string;
		seats: Array<Seat>;
		plan: Plan;
		strategies: Array<StrategyChoice>;
		table_cells: number | null;
		muted: boolean;
	}
	interface Upload {
		type: "upload";
		language?: string | null;
		key?: string;
		file_name: string;
		size: number;
		offset?: number;
		base64: string;
	}
	interface Uploaded {
		type: "uploaded";
		received: number;
		size: number;
	}
	interface Waiting {
		type: "waiting";
		reason: "lobby" | "late" | "removed";
		name: string;
		table?: number | null;
	}
	interface Watch {
		type: "watch";
		language?: string | null;
		room: string;
	}
	interface WatchLeague {
		type: "league";
		language?: string | null;
	}
	interface Watching {
		type: "watching";
	}
}
