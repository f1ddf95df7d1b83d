"""GraphQL over HTTP: requests, uploads, pages and jobs."""

from __future__ import annotations

import json
import re
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, Generator, Iterator, Mapping

import requests

from ._progress import Progress, listening
from ._values import Json, as_labelled, plain
from .errors import BadInput, NotFound, Unavailable, VolgraphError, error_of

_MOST_TRIES = 4
_CONNECT_SECONDS = 10

_DOCUMENT = Path(__file__).with_name("operations.graphql").read_text(encoding="utf-8")
_DEFINITIONS = {match[1]: match[0] for match in re.finditer(r"^[a-z]+ (\w+).*?^}", _DOCUMENT, re.M | re.S)}


def operation(name: str) -> str:
    """One of operations.graphql, with the fragments that it uses."""
    names = [name]
    for each in names:
        names += [used for used in dict.fromkeys(re.findall(r"\.\.\.(\w+)", _DEFINITIONS[each])) if used not in names]
    return "\n".join(_DEFINITIONS[each] for each in names)


def _data_of(reply: Json) -> Json:
    for error in reply.get("errors") or []:
        extensions = error.get("extensions") or {}
        raise error_of(error["message"], extensions.get("code"), extensions.get("reason"))
    data: Json = reply["data"]
    return data


def _take_files(value: Any, place: str, files: dict[str, Path]) -> Any:
    """Moves each path among the variables into `files`, by its place."""
    if isinstance(value, Path):
        files[place] = value
        return None
    if isinstance(value, dict):
        return {key: _take_files(each, f"{place}.{key}", files) for key, each in value.items()}
    return value


class Api:
    def __init__(self, url: str, key: str | None, progress: Progress, timeout: float | None) -> None:
        if not re.match(r"https?://[^/]", url):
            raise BadInput(f"{url} is not an address. Give one such as http://127.0.0.1:4000.", "BAD_ADDRESS")
        self.url = re.sub(r"/(graphql/?)?$", "", url)
        self.session = requests.Session()
        if key:
            # As `auth`, since requests would otherwise put a login from ~/.netrc in the header's place.
            self.session.auth = _Bearer(key)
        self._progress = progress
        self._timeout: Any = (_CONNECT_SECONDS, timeout)

    def query(self, text: str, variables: Mapping[str, Any]) -> Json:
        files: dict[str, Path] = {}
        body = {"query": text, "variables": _take_files(plain(variables), "variables", files)}
        if not files:
            return self._read(self._post(json=body))
        form = {"operations": json.dumps(body), "map": json.dumps({n: [place] for n, place in enumerate(files)})}
        parts = {str(n): (path.name, path.read_bytes()) for n, path in enumerate(files.values())}
        return self._read(self._post(data=form, files=parts))

    def ask(self, name: str, /, **variables: Any) -> Any:
        """Sends an operation of the client's own, and gives the value of its one field."""
        try:
            (value,) = self.query(operation(name), variables).values()
        except VolgraphError as error:
            raise error_of(as_labelled(error.message), error.code, error.reason) from error.__cause__
        return value

    def ask_by_id(self, name: str, id: str, /, **variables: Any) -> Json:
        found: Json | None = self.ask(name, id=id, **variables)
        if found is None:
            message = f"There is no result {id}. It was deleted, or its unnamed data have expired."
            raise NotFound(message, "UNKNOWN_RESULT")
        return found

    def pages(self, name: str, /, **variables: Any) -> Iterator[Json]:
        page = self.ask(name, **variables)
        yield page
        while page["pageInfo"]["hasNextPage"]:
            page = self.ask(name, **variables, after=page["pageInfo"]["endCursor"])
            yield page

    def subscribe(self, text: str, variables: Mapping[str, Any]) -> Generator[Json, None, None]:
        body = {"query": text, "variables": plain(variables)}
        with self._post(json=body, headers={"accept": "text/event-stream"}, stream=True) as response:
            if not response.headers.get("content-type", "").startswith("text/event-stream"):
                yield self._read(response)
                return
            try:
                for line in response.iter_lines(chunk_size=None):
                    if line.startswith(b"data:") and line[5:].strip():
                        yield _data_of(json.loads(line[5:]))
            except requests.RequestException as error:
                raise self._unreachable() from error

    def run(self, name: str, input: Json) -> str:
        """Runs the job that an operation starts, and gives its result's id. An interrupt cancels the job."""
        job = self.ask(name, input=input)
        if job["status"] != "SUCCEEDED":
            try:
                self._follow(job["id"], job["mutation"])
            except KeyboardInterrupt:
                with suppress(VolgraphError):
                    self.ask("CancelJob", id=job["id"])
                raise
            job = self.ask_by_id("JobResult", job["id"])
        return str(job["result"]["id"])

    def _follow(self, id: str, title: str) -> None:
        events = self.subscribe(operation("WatchJob"), {"id": id})
        with closing(events), listening(self._progress, title) as listener:
            for event in events:
                job = event["job"]
                listener(job["progress"], job["waiting"]["message"] if job["waiting"] else "")
                if job["status"] == "SUCCEEDED":
                    return
                if job["status"] == "CANCELLED":
                    raise Unavailable("The job was cancelled.", "CANCELLED")
                if job["error"]:
                    raise error_of(as_labelled(job["error"]["message"]), job["error"]["code"], job["error"]["reason"])
        raise Unavailable(f"The API stopped. Job {id} resumes when it is back.", "API_STOPPED")

    def _post(self, **request: Any) -> requests.Response:
        """A request over the rate limit was not run, so it is sent again when the server says."""
        tries = 1
        while True:
            try:
                response = self.session.post(f"{self.url}/graphql", timeout=self._timeout, **request)
            except requests.RequestException as error:
                raise self._unreachable() from error
            seconds = response.headers.get("retry-after", "")
            if response.status_code != 429 or not seconds.isdigit() or tries == _MOST_TRIES:
                return response
            response.close()
            time.sleep(int(seconds))
            tries += 1

    def _read(self, response: requests.Response) -> Json:
        try:
            reply = response.json()
        except ValueError as error:
            raise self._unreachable() from error
        if not isinstance(reply, dict) or not (reply.get("errors") or "data" in reply):
            raise self._unreachable()
        return _data_of(reply)

    def _unreachable(self) -> Unavailable:
        return Unavailable(f"No volgraph answers at {self.url}. Start one with `volgraph serve`.", "API_UNREACHABLE")


class _Bearer(requests.auth.AuthBase):
    def __init__(self, key: str) -> None:
        self._key = key

    def __call__(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["authorization"] = f"Bearer {self._key}"
        return request
