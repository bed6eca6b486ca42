"""Ask the lab's timestamp authority (RFC 3161). It is sent a hash, and nothing of the certificate."""

import http.client
from contextlib import closing
from typing import Any
from urllib.parse import urlsplit

from asn1crypto import tsp
from pyhanko.sign.timestamps import TimeStamper, TimestampRequestError

from .._ground.errors import InputError, reason_of
from .._ground.files import MEGABYTE
from .._ground.messages import say

_WAIT_SECONDS = 15
_LARGEST_ANSWER = MEGABYTE


class Authority(TimeStamper):
    """Only the address that the lab gave is called: no proxy is used, and no redirection is followed."""

    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.url = url

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            stamped = token["content"]["encap_content_info"]["content"].parsed["message_imprint"]
            if stamped["hashed_message"].native == message_digest:
                return token
        except (ValueError, TypeError, KeyError, TimestampRequestError, http.client.HTTPException):
            pass
        except OSError as error:
            raise self._failure(reason_of(error)) from None
        raise self._failure(say("its answer is not a timestamp for this file"))

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        address = urlsplit(self.url)
        kind = http.client.HTTPSConnection if address.scheme == "https" else http.client.HTTPConnection
        with closing(kind(address.netloc, timeout=_WAIT_SECONDS)) as connection:
            path = (address.path or "/") + (f"?{address.query}" if address.query else "")
            connection.request("POST", path, req.dump(), {"Content-Type": "application/timestamp-query"})
            answer = connection.getresponse()
            if answer.status != http.client.OK:
                raise OSError(f"HTTP {answer.status}")
            return tsp.TimeStampResp.load(answer.read(_LARGEST_ANSWER))

    def _failure(self, reason: object) -> InputError:
        message = say(
            "the timestamp authority at {url} gave no timestamp ({reason}), so nothing was signed; try again, or check this address in the lab file",
            url=self.url,
            reason=reason,
        )
        return InputError(message, "timestamp_url")
