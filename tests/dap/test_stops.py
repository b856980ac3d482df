"""Moving through a run, and what a client is shown at a stop."""


def test_steps_go_both_ways_and_the_result_reaches_the_console(client, program):
    assert client.enter(program, "(invert twice) 4")["reason"] == "entry"
    seen = [client.top()["name"]]
    for command in ("stepIn", "next", "stepOut"):
        assert client.move(command)["reason"] == "step"
        seen.append(client.top()["name"])
    assert len(set(seen)) == 4 and all("(invert twice)" in name for name in seen)
    for name in reversed(seen[:-1]):
        client.move("stepBack")
        assert client.top()["name"] == name
    assert client.finish() == 0
    assert client.console.endswith("2\n")


def test_breakpoints_have_conditions_and_hit_counts(client, program):
    client.launch(program, "tag 6")
    (placed,) = client.set_lines(program, 5, condition="n", hitCondition="sometimes")
    assert not placed["verified"] and "sometimes" in placed["message"]
    (placed,) = client.set_lines(program, 5, hitCondition="3")
    assert client.begin()["hitBreakpointIds"] == [placed["id"]]
    assert client.variables()["n"]["value"] == "3"
    client.set_lines(program)
    wanted = [{"name": "tag", "condition": "n == 1"}, {"name": "absent"}]
    found, absent = client.ask("setFunctionBreakpoints", breakpoints=wanted)["breakpoints"]
    assert (found["verified"], found["source"]["path"], absent["verified"]) == (True, str(program), False)
    assert client.move("continue")["reason"] == "function breakpoint"
    assert client.evaluate("twice n", "hover")["result"] == "2"
    assert client.move("reverseContinue")["reason"] == "entry"


def test_a_run_with_no_answer_stops_as_at_an_exception(client, program):
    client.launch(program, "(invert twice) 3")
    stop = client.begin()
    info = client.ask("exceptionInfo", threadId=1)
    assert (stop["reason"], info["exceptionId"]) == ("exception", "No answer")
    assert (
        "`twice`" in stop["text"] and stop["text"] == info["description"] and stop["text"] in client.console
    )
    assert client.finish() == 1


def test_either_answer_of_an_ambiguous_run_can_be_followed(client, program):
    client.launch(program, "(invert low) 0")
    assert client.begin()["reason"] == "exception"
    threads = [each["id"] for each in client.ask("threads")["threads"]]
    assert [client.event("thread")["threadId"] for _ in threads] == threads
    assert sorted(client.top(thread)["line"] for thread in threads) == [11, 12]
    assert client.move("stepIn", threads[1])["threadId"] == threads[1]
    assert client.finish(threads[1]) == 1


def test_a_filter_that_is_off_does_not_stop_the_run(client, program):
    client.launch(program, "(invert low) 0")
    placed = client.ask("setExceptionBreakpoints", filters=["no-answer", "uncaught"])["breakpoints"]
    assert [each["verified"] for each in placed] == [True, False]
    client.ask("configurationDone")
    assert client.exit_code() == 1


def test_a_deep_stack_comes_in_pages(client, program):
    client.launch(program, "down 6000")
    client.set_lines(program, 8)
    client.begin()
    page = client.ask("stackTrace", threadId=1, startFrame=5990, levels=2)
    assert [each["name"] for each in page["stackFrames"]] == ["down 5990", "down 5991"]
    assert page["totalFrames"] > 6000
    assert client.frames(startFrame=page["totalFrames"] + 1, levels=20) == []
    assert len({each["id"] for each in client.frames()}) == 5000


def test_a_long_list_comes_in_pages_even_to_a_client_that_asks_for_none(client, program):
    client.enter(program, "tag 2", {"supportsVariableType": True})
    tree = client.evaluate("tag n")
    assert tree["type"] == "tree"
    assert [each["value"] for each in client.expand(tree, filter="named")] == ["[leaf]", "0"]
    assert client.expand(tree, filter="indexed") == []

    long = client.evaluate("down 2050", "repl")
    assert long["indexedVariables"] == 2050 and len(long["result"]) < 200
    assert [each["value"] for each in client.expand(long, filter="indexed", start=2048, count=5)] == [
        "1",
        "0",
    ]
    last = client.expand(long)[-1]
    assert last["name"] == "[2000..2049]"
    assert [each["value"] for each in client.expand(last)] == [str(n) for n in reversed(range(50))]
    assert client.evaluate("down 2050", "clipboard")["result"].count(" : ") == 2050
