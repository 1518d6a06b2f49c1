"""PDFium's functions without argument checks, for the calls made once per glyph or object.

A call through pypdfium2.raw costs about three times as much, most of it in converting arguments.
Here the caller passes only ints, `Handle`s and `byref` pointers.
"""

import ctypes
from collections.abc import Callable
from ctypes import c_double, c_int, c_uint, c_void_p
from typing import Any

import pypdfium2.raw as raw

Handle = Any
handle: Callable[[int], Handle] = c_void_p.from_param


def handle_of(pointer: Any) -> Handle:
    return handle(ctypes.cast(pointer, c_void_p).value or 0)


def _bare(function: Any, result: Any = c_int) -> Callable[..., Any]:
    # PYFUNCTYPE keeps the interpreter lock, which takes longer to release than these calls take to run.
    bare = ctypes.PYFUNCTYPE(result)(ctypes.cast(function, c_void_p).value or 0)
    bare.argtypes = None  # type: ignore[assignment]
    return bare


char_object = _bare(raw.FPDFText_GetTextObject, c_void_p)
char_code = _bare(raw.FPDFText_GetUnicode, c_uint)
char_origin = _bare(raw.FPDFText_GetCharOrigin)
char_box = _bare(raw.FPDFText_GetLooseCharBox)
char_matrix = _bare(raw.FPDFText_GetMatrix)
char_size = _bare(raw.FPDFText_GetFontSize, c_double)
char_generated = _bare(raw.FPDFText_IsGenerated)
char_unmapped = _bare(raw.FPDFText_HasUnicodeMapError)

text_font = _bare(raw.FPDFTextObj_GetFont, c_void_p)
text_mode = _bare(raw.FPDFTextObj_GetTextRenderMode)
font_name = _bare(raw.FPDFFont_GetBaseFontName)
font_data = _bare(raw.FPDFFont_GetFontData)
font_flags = _bare(raw.FPDFFont_GetFlags)

page_object = _bare(raw.FPDFPage_GetObject, c_void_p)
form_count = _bare(raw.FPDFFormObj_CountObjects)
form_object = _bare(raw.FPDFFormObj_GetObject, c_void_p)
object_type = _bare(raw.FPDFPageObj_GetType)
object_bounds = _bare(raw.FPDFPageObj_GetBounds)
object_matrix = _bare(raw.FPDFPageObj_GetMatrix)
fill_colour = _bare(raw.FPDFPageObj_GetFillColor)
stroke_colour = _bare(raw.FPDFPageObj_GetStrokeColor)
stroke_width = _bare(raw.FPDFPageObj_GetStrokeWidth)
dash_count = _bare(raw.FPDFPageObj_GetDashCount)
set_active = _bare(raw.FPDFPageObj_SetIsActive)
tag_count = _bare(raw.FPDFPageObj_CountMarks)
object_tag = _bare(raw.FPDFPageObj_GetMark, c_void_p)
tag_name = _bare(raw.FPDFPageObjMark_GetName)

object_clip = _bare(raw.FPDFPageObj_GetClipPath, c_void_p)
clip_count = _bare(raw.FPDFClipPath_CountPaths)
clip_length = _bare(raw.FPDFClipPath_CountPathSegments)
clip_segment = _bare(raw.FPDFClipPath_GetPathSegment, c_void_p)

path_mode = _bare(raw.FPDFPath_GetDrawMode)
path_count = _bare(raw.FPDFPath_CountSegments)
path_segment = _bare(raw.FPDFPath_GetPathSegment, c_void_p)
segment_point = _bare(raw.FPDFPathSegment_GetPoint)
segment_type = _bare(raw.FPDFPathSegment_GetType)


def slots(kind: Any, count: int) -> tuple[Any, list[Any]]:
    """An array for PDFium to write into, and a pointer to each of its places."""
    array = (kind * count)()
    size = ctypes.sizeof(kind)
    view = memoryview(array).cast("B").cast(kind._type_)  # quicker to read than the array itself
    return view, [ctypes.byref(array, offset) for offset in range(0, count * size, size)]
