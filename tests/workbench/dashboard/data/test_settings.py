"""The widgets that change a plant's settings, before it is saved and after."""

from streamlit.testing.v1 import AppTest

from lfp.io.reading.report import Answer, Question, Topic
from tests.orders import orders
from tests.workbench.dashboard.data.test_upload import opened, settled
from workbench.dashboard.data import details, editor, questions
from workbench.dashboard.data.draft import Draft


def shown(view, subject):
    def script(view, subject):
        view(subject)

    return AppTest.from_function(script, args=(view, subject), default_timeout=30).run()


def change(app, label, value):
    widgets = *app.text_input, *app.number_input, *app.selectbox, *app.radio
    next(one for one in widgets if one.label == label).set_value(value).run()
    assert not app.exception


def test_a_setting_of_an_upload_goes_into_its_recipe_and_can_be_cleared(history):
    upload = settled(history, periods_per_year=50)
    app = shown(lambda upload: details.about_the_plant(upload, upload.plant), upload)
    change(app, "Periods in a year", 250.0)
    app = shown(details._settings, upload)
    change(app, "Group dates by", "week")
    change(app, "Containers counted", "")
    plant = upload.reading.plant
    assert (plant.periods_per_year, len(plant.periods), plant.fleet_count) == (250, 1, "loop")
    assert upload.recipe.period == "week"


def test_the_settings_of_a_saved_plant_are_edited(demo):
    app = shown(editor._plant, draft := Draft(demo))
    change(app, "Currency", "")
    change(app, "Periods in a year", 0.0)
    change(app, "Containers counted", "loop")
    assert draft.instance() == demo.replace(
        currency=None, periods_per_year=None, fleet_count="loop"
    )


def test_every_answer_of_a_question_can_be_reached_the_likely_ones_first(history):
    upload = opened(history, orders())
    ways = [Answer(f"Way {n}", {"fill": {"trip_cost": n}}, is_likely=n < 8) for n in range(40)]
    question = Question(Topic.MISSING, "Which?", tuple(ways))
    app = shown(lambda upload: questions.card(upload, question), upload)
    (others,) = app.selectbox
    assert [*(one.label for one in app.button), *others.options] == [one.label for one in ways]
    others.set_value(len(others.options) - 1).run()
    assert upload.recipe.fill["trip_cost"] == 39
