import denot


def test_public_programs_give_their_expected_status_output_and_kind(corpus):
    wrong = []
    for name, content, expected in corpus:
        outcome = denot.run(content, max_steps=300_000, engine="equations")
        kind = outcome.error.kind if outcome.status == "runtime-error" else None
        found = outcome.status, list(outcome.output), kind
        if found != (expected["status"], expected["output"], expected.get("kind")):
            wrong.append((name, found, expected))
    assert not wrong
