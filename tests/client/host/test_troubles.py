"""What the host's screen does when things go wrong round it."""

import logging

from hatroom_client.host.server_log import server_news
from hatroom_server import ServerError
from hatroom_server.live.boards import MAX_HOSTS
from rigs.wire import Wire


async def test_a_full_disk_is_named_until_it_is_cured_and_nothing_unstored_is_shown(hosting, monkeypatch):
    def fail(batches):
        raise ServerError("The disk is full; free some space.")

    teacher = await hosting()
    with monkeypatch.context() as full:
        full.setattr(teacher.server._rooms.log, "append", fail)
        assert "locked" not in await teacher.does("l", seeing="The disk is full; free some space.")
        assert "The disk is full" in await teacher.does("j", seeing="Nobody yet")
    assert "disk is full" not in await teacher.sees("· locked")


async def test_the_screen_comes_back_by_itself_as_the_game_stands(hosting):
    teacher = await hosting()
    ada, _ = await teacher.deal_to("Ada", "Bo")
    teacher.server._rooms.live[teacher.board.room].boards.hosts[0].abort()
    await teacher.sees("reconnecting")
    await ada.ask("accepted", "guess", round=1, color=0)
    assert "reconnecting" not in await teacher.sees("1 of 2 have answered")


async def test_many_host_pages_do_not_push_the_terminal_out_for_good(hosting):
    teacher = await hosting()
    room, token = teacher.board.room, teacher.host.client.token
    pages = [await Wire.resume(teacher.server.port, room, token) for _ in range(MAX_HOSTS)]
    await teacher.sees("reconnecting")
    await pages[-1].send("lock")
    await teacher.sees("· locked")


async def test_the_brokers_state_and_the_servers_notice_are_shown(hosting, server):
    teacher = await hosting()
    server._rooms.notice, server._rooms.network.state = lambda: "Too few open files.", "down"
    server._rooms.run_all()
    await teacher.sees("The broker is down")
    assert "broker down" in await teacher.sees("Too few open files.")
    server._rooms.network.state = "connected"
    server._rooms.run_all()
    assert "is down" not in await teacher.sees("broker connected")


async def test_a_logged_line_is_news_on_the_screen(hosting):
    teacher = await hosting()
    teacher.news.append("Housekeeping failed.")
    await teacher.sees("Housekeeping failed.")


async def test_a_logged_line_that_repeats_the_notice_is_no_news(hosting, server):
    server._rooms.notice = lambda: "Too few open files."
    teacher = await hosting()
    teacher.news.extend(["Room KXQM: Too few open files.", "Housekeeping failed."])
    assert "Room KXQM:" not in await teacher.sees("Housekeeping failed.")


def test_tracebacks_go_to_a_file_and_never_to_the_screen(tmp_path, capfd):
    with server_news(tmp_path) as news:
        logging.getLogger("hatroom").error("A command failed.", exc_info=ValueError("hats: 0, 1, 1"))
        logging.getLogger("asyncio").error("Exception in deal(0, 1, 1)")
    assert [line.partition(" See ")[0] for line in news] == ["A command failed.", "Something went wrong."]
    assert all(str(tmp_path / "host.log") in line for line in news)
    assert (tmp_path / "host.log").read_text(encoding="utf-8").count("0, 1, 1") == 2
    assert capfd.readouterr() == ("", "")


def test_a_log_that_cannot_be_written_still_reaches_the_host(tmp_path, capfd):
    with server_news(tmp_path / "gone") as news:
        logging.getLogger("hatroom").warning("The disk is full.")
    assert list(news) == ["The disk is full."]
    assert capfd.readouterr() == ("", "")


async def test_ctrl_c_quits_an_empty_room_at_once_but_asks_with_a_class_here(hosting):
    empty = await hosting()
    empty.screen.quit()
    await empty.following

    teacher = await hosting()
    await teacher.admit("Ada")
    teacher.screen.quit()
    await teacher.sees("Quit?")
    assert not teacher.screen.ended.done() and not teacher.following.done()
    teacher.screen.quit()
    assert teacher.screen.ended.done()
