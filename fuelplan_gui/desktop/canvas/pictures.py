"""What the tree shows on the screen as an SVG, PNG or PDF picture, with a title and a key."""

from dataclasses import replace

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from fuelplan_gui.charts.colours import GREY, LIGHT
from fuelplan_gui.charts.files import picture_kind
from fuelplan_gui.desktop.canvas.colouring import colouring_label
from fuelplan_gui.desktop.canvas.marks import key_entries, key_lines, paint_key
from fuelplan_gui.desktop.canvas.painting import TreePainter
from fuelplan_gui.desktop.canvas.pens import RIGHT, Pens
from fuelplan_gui.desktop.canvas.placing import Placing
from fuelplan_gui.desktop.canvas.view import TreeView
from fuelplan_gui.desktop.canvas.viewpoint import HEADING, Viewpoint
from fuelplan_gui.desktop.widgets.picture_export import PIXELS_PER_INCH, Picture, choose_picture
from fuelplan_gui.formats.safe_writing import write_file
from fuelplan_gui.language import _

_PNG_DOTS_PER_INCH = 200
_MOST_PIXELS = 40e6
# In the picture's own pixels. The margin is about 6 mm, which printers leave blank.
_MARGIN, _TITLE, _KEY_LINE = 22, 24, 17
_LINES_ALLOWED_FOR = 3
_AROUND = 2 * _MARGIN + _TITLE + _LINES_ALLOWED_FOR * _KEY_LINE


def export_picture(view: TreeView) -> None:
    source = view.document.path
    name = f"{source.stem}-{_('tree')}" if source else _("tree")
    if picture := choose_picture(view, name, view.height() + _AROUND):
        save_picture(view, picture)
        view.document.said.emit(_("Saved {name}.").format(name=picture.path.name))


def save_picture(view: TreeView, picture: Picture) -> None:
    """Save it on white, for paper, whatever the window's theme."""
    kind, inches = picture_kind(picture.path), QSizeF(*picture.inches)
    title = view.document.instance.name or _("Scenario tree")
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if kind == "svg":
        drawing, size = QSvgGenerator(), (inches * PIXELS_PER_INCH).toSize()
        drawing.setOutputDevice(buffer)
        drawing.setResolution(PIXELS_PER_INCH)
        drawing.setSize(size)
        drawing.setViewBox(QRectF(0, 0, size.width(), size.height()))
        drawing.setTitle(_("Scenario tree"))
        drawing.setDescription("")
        _draw(view, picture, title, drawing)
    elif kind == "pdf":
        pages = QPdfWriter(buffer)
        pages.setTitle(title)
        pages.setResolution(PIXELS_PER_INCH)
        exactly = QPageSize.SizeMatchPolicy.ExactMatch
        pages.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, "", exactly))
        pages.setPageMargins(QMarginsF())
        _draw(view, picture, title, pages)
    else:
        dots = min(_PNG_DOTS_PER_INCH, (_MOST_PIXELS / (inches.width() * inches.height())) ** 0.5)
        image = QImage((inches * dots).toSize(), QImage.Format.Format_RGB32)
        image.fill(LIGHT.paper)
        _draw(view, picture, title, image)
        image.setDotsPerMeterX(round(dots / 0.0254))
        image.setDotsPerMeterY(round(dots / 0.0254))
        QImageWriter(buffer, b"png").write(image)
    write_file(picture.path, bytes(buffer.data().data()))


def _draw(view: TreeView, picture: Picture, title: str, device: QPaintDevice) -> None:
    page, screen = QSizeF(*picture.inches) * PIXELS_PER_INCH, view.viewpoint
    # A page that is smaller than the screen is drawn smaller, so that it shows no less.
    least = QSizeF(screen.width + 2 * _MARGIN, screen.height + _AROUND)
    size = page * max(1, least.width() / page.width(), least.height() / page.height())
    room = QRectF(QPointF(), size).adjusted(_MARGIN, _MARGIN + _TITLE, -_MARGIN, -_MARGIN)
    room.setHeight(room.height() - _LINES_ALLOWED_FOR * _KEY_LINE)
    placing = Placing(view.rows, _viewpoint_for(view, room.size()), view.captions)
    with QPainter(device) as painter:
        painter.scale(device.width() / size.width(), device.width() / size.width())
        pens = Pens(painter, GREY if picture.grey else LIGHT)
        painter.fillRect(QRectF(QPointF(), size), pens.theme.paper)
        _paint_title(pens, view, title, QRectF(_MARGIN, _MARGIN, room.width(), _TITLE - 4))
        for index, line in enumerate(key_lines(key_entries(placing), room.width())):
            top = room.bottom() + 4 + index * _KEY_LINE
            paint_key(pens, QRectF(_MARGIN, top, room.width(), _KEY_LINE), line)
        painter.setClipRect(room)
        painter.translate(room.topLeft())
        highlights = replace(view.highlights(), current=None, hovered=None)
        TreePainter(pens, placing, view.colouring, highlights).paint()


def _viewpoint_for(view: TreeView, size: QSizeF) -> Viewpoint:
    """Fit the whole tree if the screen does. Otherwise begin at the screen's top left corner."""
    screen = view.viewpoint
    viewpoint = replace(screen, pixels_wide=size.width(), pixels_high=size.height(), kept_free=0)
    viewpoint.zoom = viewpoint.fitting_zoom if view.fitting else min(1.0, screen.zoom)
    viewpoint.arrange()
    viewpoint.bring(screen.period_at(0), screen.row_at(HEADING), QPointF(0, HEADING))
    return viewpoint


def _paint_title(pens: Pens, view: TreeView, title: str, line: QRectF) -> None:
    if view.colouring:
        line.setRight(view.colouring.paint_legend(pens, line) - 8)
        label = colouring_label(view.colouring.key)
        pens.write(line, label, pens.theme.text, "small-bold", RIGHT)
        line.setRight(line.right() - pens.width(label, "small-bold") - 16)
    pens.write(line, title, pens.theme.text, "bold")
