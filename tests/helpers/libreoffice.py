"""LibreOffice as an independent judge of tracked changes."""

import subprocess
from xml.sax.saxutils import escape

import docx
from docx.table import Table

_MACRO = """
Sub Judge(folder)
  On Error GoTo Finish
  Dim hidden(0) As New com.sun.star.beans.PropertyValue, word(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  word(0).Name = "FilterName" : word(0).Value = "MS Word 2007 XML"
  menu = createUnoService("com.sun.star.frame.DispatchHelper")
  For Each action In Array("Accept", "Reject")
    opened = StarDesktop.loadComponentFromURL(ConvertToURL(folder & "/in.docx"), "_blank", 0, hidden())
    window = opened.CurrentController.Frame
    menu.executeDispatch(window, ".uno:" & action & "AllTrackedChanges", "", 0, Array())
    opened.storeToURL(ConvertToURL(folder & "/" & action & ".docx"), word())
    opened.close(True)
  Next
Finish:
  StarDesktop.terminate()
End Sub
"""
_MODULE = (
    '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" '
    f'script:language="StarBasic">{escape(_MACRO)}</script:module>'
)


def rejected_and_accepted(libreoffice, data, folder):
    """The lines of a Word file after Reject All and after Accept All, with tabs between cells."""
    (folder / "in.docx").write_bytes(data)
    command = [libreoffice, f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
    subprocess.run([*command, "--terminate_after_init"], check=True, capture_output=True, timeout=60)
    (folder / "profile/user/basic/Standard/Module1.xba").write_text(_MODULE)
    macro = f'macro:///Standard.Module1.Judge("{folder}")'
    subprocess.run([*command, macro], check=True, capture_output=True, timeout=60)
    return [list(_lines(docx.Document(folder / f"{action}.docx"))) for action in ("Reject", "Accept")]


def _lines(document):
    for item in document.iter_inner_content():
        rows = [row.cells for row in item.rows] if isinstance(item, Table) else [[item]]
        for cells in rows:
            yield "\t".join(" ".join(cell.text.split()) for cell in cells)
