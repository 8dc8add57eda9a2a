import pytest
from jupyter_client.manager import run_kernel

LOOP = "from survlib import book; print(sum(book.progress(range(5), 'Adding')))"


@pytest.fixture(scope="module")
def kernel():
    with run_kernel() as client:
        yield client


@pytest.mark.parametrize(
    ("interactive", "displays"), [(False, []), (True, [{"text/plain": "Adding"}, {}])]
)
def test_progress_shows_only_to_a_reader_and_clears_itself(
    kernel, interactive, displays
):
    messages = []
    kernel.execute_interactive(
        LOOP, allow_stdin=interactive, output_hook=messages.append
    )
    contents = [message["content"] for message in messages]
    assert "".join(content.get("text", "") for content in contents) == "10\n"
    assert [content["data"] for content in contents if "data" in content] == displays
