import openpyxl
import pytest

import survlib as sl


@pytest.fixture
def read(tmp_path):
    """Reads text, bytes, or a workbook given as the rows of each sheet."""

    def read(content, **options):
        path = tmp_path / "data"
        if isinstance(content, dict):
            workbook = openpyxl.Workbook()
            for name, rows in content.items():
                sheet = workbook.create_sheet(name)
                for row in rows:
                    sheet.append(row)
            workbook.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return sl.read_lifetimes(path, **options)

    return read
