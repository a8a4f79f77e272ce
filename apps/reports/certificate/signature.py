"""The PAdES signature, where the laboratory has configured a key."""

import io
from pathlib import Path

from django.conf import settings

from labunc.notices import N_, Refusal


def sign(pdf: bytes) -> bytes:
    """A key that cannot be used stops the issue: an unsigned certificate must not pass for it."""
    if not settings.SIGNING_KEY:
        return pdf
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    try:
        key, password = Path(settings.SIGNING_KEY).read_bytes(), settings.SIGNING_PASSWORD.encode()
        signer = signers.SimpleSigner.load_pkcs12_data(key, [], password or None)
    except (OSError, ValueError, TypeError):
        signer = None
    if signer is None:
        raise Refusal.of(
            "signing_key",
            N_("The signing key cannot be opened. Check LABUNC_SIGNING_KEY and its password."),
        )
    metadata = signers.PdfSignatureMetadata("Laboratory", subfilter=fields.SigSeedSubFilter.PADES)
    return signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), metadata, signer).getvalue()
