from lpgr_gui.shell.guide import Guide


def test_themes_and_the_guide(app):
    for theme, is_dark in (("theme-dark", True), ("theme-light", False)):
        app.command(theme)
        app.drawn()
        for view in (app.stage, app.window.insights.chart, app.window.candidates.table):
            image = view.grab().toImage()
            assert (image.pixelColor(3, image.height() - 4).lightness() < 80) == is_dark
    app.command("guide")
    text = app.window.findChild(Guide).page.toPlainText()
    assert "The uncertainty" in text and "Next task" in text
