"""Clicks and waits, for driving the dock as a user does."""

import time

from qgis.PyQt.QtCore import QEventLoop, Qt, QTimer
from qgis.PyQt.QtTest import QTest


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def wait_for(condition, seconds=300):
    """Keeps QGIS running until the condition holds. Returns the longest that the main thread was held up."""
    last = began = time.monotonic()
    longest = 0.0
    while not condition():
        if last - began > seconds:
            raise TimeoutError(f"Still waiting after {seconds} seconds")
        pause(0.01)
        longest, last = max(longest, time.monotonic() - last), time.monotonic()
    return longest


def until_idle(dock):
    """Waits for all work, even the plan that the dock makes unasked."""
    return wait_for(lambda: not dock.session.background.working)


def done(dock):
    """Waits for all work, and checks that none of it met an unexpected error."""
    until_idle(dock)
    assert "nexpected" not in dock.message.toPlainText(), dock.message.toPlainText()


def click(widget, at=None, button=Qt.MouseButton.LeftButton):
    assert widget.isVisible() and widget.isEnabled(), widget
    QTest.mouseClick(widget, button, Qt.KeyboardModifier.NoModifier, at or widget.rect().center())


def open_tab(tabs, page):
    """The page may lie in a scroll area."""
    (place,) = [place for place in range(tabs.count()) if tabs.widget(place).isAncestorOf(page)]
    click(tabs.tabBar(), tabs.tabBar().tabRect(place).center())
    assert tabs.currentIndex() == place


def select_route(dock, place):
    table = dock.solutions.table
    table.scrollToItem(table.item(place, 0))
    click(table.viewport(), table.visualItemRect(table.item(place, 0)).center())


def type_into(box, text):
    box.setFocus()
    box.selectAll()
    QTest.keyClicks(box, text)
    QTest.keyClick(box, Qt.Key.Key_Return)


def photograph(iface, path, widget=None):
    pause(0.4)
    wait_for(lambda: not iface.mapCanvas().isDrawing())
    pause(0.2)
    (widget or iface.mainWindow()).grab().save(str(path))
