"""Who can reach what: personal keys, the shared key, sign-ins and links."""

import time
from unittest.mock import patch
from urllib.parse import parse_qsl, urlsplit

import pytest
from websockets.exceptions import ConnectionClosed

from hatroom_protocol import commands
from hatroom_protocol.codec import frames_in
from hatroom_server import ServerError, delete_room, tokens
from hatroom_server.sessions import admission
from hatroom_server.storage import desks, teachers
from rigs.desk import LESSON, ROSTER, Desk
from rigs.faults import files_holding
from rigs.wire import KEY, Wire, running_server


def fragment(link):
    return dict(parse_qsl(urlsplit(link).fragment))


def every_command(room, list_id=1, lesson_id=2):
    fields = {
        "reopen": {"room": room},
        "delete_game": {"room": room},
        "list": {"id": list_id},
        "save_list": {"id": list_id, "title": "Taken", "roster": []},
        "delete_list": {"id": list_id},
        "read_lesson": {"id": lesson_id},
        "save_lesson": {"id": lesson_id, "lesson": LESSON | {"title": "Taken"}},
        "delete_lesson": {"id": lesson_id},
        "lesson_file": {"lesson": LESSON},
        "lesson_odds": {"lesson": LESSON},
        "upload": {"file_name": "a", "size": 1, "base64": "QQ=="},
        "read_upload": {"kind": "list"},
    }
    kinds = [command.model_fields["type"].default for command in frames_in(commands.desk)]
    return {kind: fields.get(kind, {}) for kind in kinds}


async def test_a_teacher_lists_and_reopens_their_own_games(server, ada, bob):
    host = await Wire._enter(server.port, "created", "create", key=ada.key, lesson=LESSON)
    _player = await Wire.join(server.port, host.room, "Kim")
    [game] = (await ada.get("games"))["games"]
    assert game == game | {"room": host.room, "title": "Mine <b>", "players": 1, "connected": 1}
    assert await bob.rooms() == []
    joined = await ada.ask("joined", "reopen", room=host.room.lower())
    assert joined["role"] == "host"
    await ada.ask("finished", "end")
    assert (await ada.get("games"))["games"][0]["finished"]
    await Wire.resume(server.port, host.room, joined["token"])


async def test_a_rehearsal_is_listed_as_one(ada):
    await ada.ask("created", "create", rehearsal=True)
    assert (await ada.get("games"))["games"][0]["rehearsal"] is True


async def test_all_of_another_teachers_things_answer_as_if_they_did_not_exist(server, ada, bob):
    host = await Wire.host(server.port, ada.key)
    kept_list = await ada.ask("list", "save_list", title="7B", roster=ROSTER)
    kept_lesson = await ada.ask("lesson", "save_lesson", lesson=LESSON)
    await ada.upload(b"Zoe Quennell\n")
    hers, nobodys = (
        every_command(host.room, kept_list["id"], kept_lesson["id"]),
        every_command("AAAA", 98, 99),
    )
    named = [kind for kind in hers if hers[kind] != nobodys[kind]]
    assert len(named) == 8
    for kind in [*named, "read_upload"]:
        assert await bob.ask("error", kind, **hers[kind]) == await bob.ask("error", kind, **nobodys[kind])
    for kind in ("games", "lists", "lessons"):
        assert (await bob.get(kind))[kind] == []
    assert await ada.rooms() == [host.room]
    assert await ada.get("list", id=kept_list["id"]) == kept_list
    assert await ada.ask("lesson", "read_lesson", id=kept_lesson["id"]) == kept_lesson


@pytest.mark.parametrize("key", [KEY, "", "wrong"])
async def test_the_shared_key_and_wrong_ones_show_nothing(server, key):
    host, desk = await Wire.host(server.port), await Desk.of(server.port, key)
    server.desk_link()  # there is now a teacher who has no key
    for kind, fields in every_command(host.room).items():
        if (kind, key) == ("sign_in", KEY):
            assert (await desk.ask("signed_in", kind))["token"] is None
        else:
            assert await desk.refused(kind, **fields) == "bad-key"


async def test_a_rooms_tokens_are_no_keys_and_a_player_has_no_desk(server, ada):
    host = await Wire.host(server.port, ada.key)
    player = await Wire.join(server.port, host.room, "Kim")
    assert await host.refused("games", key=host.token) == "bad-key"
    assert await host.refused("games", key=player.token) == "bad-key"
    assert await player.refused("games", key=ada.key) == "not-host"


async def test_wrong_keys_count_as_wrong_codes_and_a_right_one_never_waits(server, ada):
    stranger = await Desk.of(server.port, "wrong")
    with patch.object(server._admission._delays, "count_miss") as miss:
        for kind, fields in [("games", {}), ("sign_in", {"link": "x"}), ("reopen", {"room": "AAAA"})]:
            await stranger.refused(kind, **fields)
        assert miss.call_count == 3
    with patch.object(server._admission, "_wait_for_turn") as wait:
        await ada.get("games")
        assert not wait.called
        await stranger.ask("signed_in", "sign_in", key=KEY)
        assert wait.called


async def test_a_sign_in_stands_for_the_key_until_it_is_ended(server, ada):
    signed_in = await ada.ask("signed_in", "sign_in", key=f" {ada.key}\n")
    assert signed_in["name"] == "Ada" and signed_in["token"] != ada.key
    browser = await Desk.of(server.port, signed_in["token"])
    assert await browser.ask("signed_in", "sign_in") == signed_in
    host = await Wire.host(server.port, browser.key)
    await browser.ask("signed_out", "sign_out")
    assert await browser.refused("games") == "bad-key"
    assert await ada.rooms() == [host.room]


async def test_sign_ins_run_out_and_are_bounded(ada):
    with patch.object(desks, "MAX_SIGN_INS", 2):
        first, second, _ = [(await ada.ask("signed_in", "sign_in"))["token"] for _ in range(3)]
    assert await ada.refused("games", key=first) == "bad-key"
    await ada.get("games", key=second)
    with patch.object(time, "time", return_value=time.time() + desks.SIGN_IN_SECONDS + 1):
        assert await ada.refused("games", key=second) == "bad-key"


async def test_the_desk_link_works_once_and_shows_ownerless_games_only(server, ada):
    ownerless, hers = await Wire.host(server.port), await Wire.host(server.port, ada.key)
    link, desk = server.desk_link(), await Desk.open(server.port)
    assert link.startswith(f"{server.local_url}/host#desk=")
    code = fragment(link)["desk"]
    assert await desk.refused("games", key=code) == "bad-key"
    assert await desk.refused("redeem", room=ownerless.room, code=code) == "bad-token"
    desk.key = (await desk.ask("signed_in", "sign_in", link=code))["token"]
    assert await desk.refused("sign_in", link=code) == "bad-key"
    assert await desk.rooms() == [ownerless.room]
    assert await desk.refused("reopen", room=hers.room) == "no-such-room"
    assert await ada.refused("reopen", room=ownerless.room) == "no-such-room"
    await desk.ask("joined", "reopen", room=ownerless.room)


async def test_a_host_link_works_once_for_its_room_only(server, data, ada):
    one, other = await Wire.host(server.port, ada.key), await Wire.host(server.port)
    link, wire = teachers.host_link(data, one.room), await Wire.open(server.port)
    assert link.startswith(f"{server.urls[0]}/host#")
    assert await wire.refused("redeem", **fragment(link) | {"room": other.room}) == "bad-token"
    assert await wire.refused("sign_in", link=fragment(link)["code"]) == "bad-key"
    assert (await wire.ask("joined", "redeem", **fragment(link)))["role"] == "host"
    assert await ada.refused("redeem", **fragment(link)) == "bad-token"


async def test_links_run_out(server, data):
    host, wire = await Wire.host(server.port), await Wire.open(server.port)
    to_desk, to_room = fragment(server.desk_link()), fragment(teachers.host_link(data, host.room))
    with patch.object(time, "time", return_value=time.time() + teachers.HOST_LINK_SECONDS + 1):
        assert await wire.refused("sign_in", link=to_desk["desk"]) == "bad-key"
        assert await wire.refused("redeem", **to_room) == "bad-token"


async def test_a_deleted_games_link_does_not_open_a_new_game_of_its_code(server, data, ada):
    with patch.object(tokens, "new_code", lambda: "KXQM"):
        await Wire.host(server.port)
        link = teachers.host_link(data, "KXQM")
        delete_room(data, "KXQM")
        server._sweep()
        await Wire.host(server.port)
    assert await ada.refused("redeem", **fragment(link)) == "bad-token"


@pytest.mark.parametrize("revoke", [teachers.remove_teacher, teachers.replace_key])
async def test_revoking_a_key_ends_all_that_it_gave_at_once(server, data, ada, bob, revoke):
    host, his = await Wire.host(server.port, ada.key), await Wire.host(server.port, bob.key)
    in_terminal = await Wire.resume(server.port, host.room, host.token)
    token = (await ada.ask("signed_in", "sign_in"))["token"]
    handoff = (await host.ask("handoff", "handoff"))["code"]
    link = teachers.host_link(data, host.room)
    revoke(data, " ada")
    wire = await Wire.open(server.port)
    for key in (ada.key, token):
        assert await wire.refused("games", key=key) == await wire.refused("create", key=key) == "bad-key"
    assert await host.refused("export", format="csv") == "bad-token"
    assert await wire.refused("resume", room=host.room, token=host.token) == "bad-token"
    assert await wire.refused("redeem", room=host.room, code=handoff) == "bad-token"
    assert await wire.refused("redeem", **fragment(link)) == "bad-token"
    server._sweep()
    for closed, farewell in ((ada, "signed_out"), (in_terminal, "error")):
        await closed.expect(farewell)
        with pytest.raises(ConnectionClosed):
            await closed.expect("nothing more")
    await his.ask("finished", "end")
    await wire.ask("joined", "redeem", **fragment(teachers.host_link(data, host.room)))


async def test_a_new_teacher_of_the_same_name_inherits_nothing(server, data, ada):
    await Wire.host(server.port, ada.key)
    await ada.ask("list", "save_list", title="7B", roster=ROSTER)
    teachers.remove_teacher(data, "Ada")
    again = await Desk.new(server.port, data, "Ada")
    assert await again.rooms() == (await again.get("lists"))["lists"] == []
    server._sweep()
    server._sweep()
    assert not files_holding(data, "Quennell")


async def test_a_teacher_has_only_so_many_games(server, ada):
    with patch.object(admission, "MAX_GAMES", 1):
        await Wire.host(server.port, ada.key)
        assert await ada.refused("create") == "desk-full"


async def test_no_secret_is_on_disk(server, data, ada):
    host = await Wire.host(server.port, ada.key)
    secrets = [
        ada.key,
        KEY,
        (await ada.ask("signed_in", "sign_in"))["token"],
        (await ada.ask("joined", "reopen", room=host.room))["token"],
        fragment(server.desk_link())["desk"],
        fragment(teachers.host_link(data, host.room))["code"],
    ]
    assert files_holding(data, tokens.hashed(ada.key))
    assert [secret for secret in secrets if files_holding(data, secret)] == []


async def test_a_desk_outlasts_a_restart_and_a_new_key(tmp_path, data):
    async with running_server(tmp_path) as server:
        ada = await Desk.new(server.port, data, "Ada")
        host, token = await Wire.host(server.port, ada.key), (await ada.ask("signed_in", "sign_in"))["token"]
        kept = await ada.ask("list", "save_list", title="7B", roster=ROSTER)
        used = fragment(server.desk_link())["desk"]
        await ada.ask("signed_in", "sign_in", link=used)
    async with running_server(tmp_path) as server:
        desk = await Desk.of(server.port, token)
        assert await desk.rooms() == [host.room]
        assert await desk.refused("sign_in", link=used) == "bad-key"
        desk.key = teachers.replace_key(data, "Ada").key
        assert await desk.get("list", id=kept["id"]) == kept
        await desk.ask("joined", "reopen", room=host.room)


def test_names_are_checked_and_the_folders_own_teacher_is_not_one(data):
    assert teachers.stored_teachers(data) == []
    teachers.add_teacher(data, " Ms  Öz ")
    teachers.desk_link(data, "http://127.0.0.1:1")
    assert [teacher.name for teacher in teachers.stored_teachers(data)] == ["Ms Öz"]
    for act, name in [(teachers.add_teacher, it) for it in ("ms öz", "", "x" * 41)] + [
        (teachers.remove_teacher, it) for it in ("Bob", "")
    ]:
        with pytest.raises(ServerError):
            act(data, name)
