"""The playground's main path in Firefox, against the real runtime."""

import shutil

import pytest
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from denot.teaching.playground.views import VIEWS
from tests.teaching.playground.browsing import find_firefox, firefox

pytestmark = pytest.mark.slow

LESSON = "[CONST a int 1; FUN f int [x:int] (add x a); CONST a int 42; ECHO (f 5)]"
COUNTING = "[VAR i int; SET i 0; WHILE (lt i 5000) [SET i (add i 1); ECHO i]]"


class Student:
    def __init__(self, driver):
        self.driver = driver

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def sees(self, selector, text):
        wait = WebDriverWait(self.driver, 120, 0.1, [StaleElementReferenceException])
        wait.until(lambda _: text in self.find(selector).text, f"no {text!r} in {selector}")

    def sees_in_the_view(self, text):
        self.sees("#panel[aria-busy=false] iframe", "")
        self.driver.switch_to.frame(self.find("iframe"))
        self.sees("body", text)
        self.driver.switch_to.default_content()

    def with_control(self, key):
        keys = ActionChains(self.driver)
        keys.key_down(Keys.CONTROL).send_keys(key).key_up(Keys.CONTROL).perform()

    def write(self, program):
        self.find(".cm-content").click()
        self.with_control("a")
        ActionChains(self.driver).send_keys(program).perform()

    def run(self, program):
        self.write(program)
        self.with_control(Keys.ENTER)


@pytest.fixture
def student(host):
    if not (find_firefox() and shutil.which("geckodriver")):
        pytest.skip("needs Firefox and geckodriver")
    with firefox() as driver:
        driver.get(f"{host}offline/")
        yield Student(driver)


def test_from_a_mistake_to_a_link(student):
    student.sees("#summary", "r = 47")
    student.write("[ECHO true]")
    student.sees("#verdict", "line 1: type error")
    assert student.find(".cm-lintRange-error").text == "true"

    student.run(LESSON)
    student.sees("#summary", "dynamic binding 47")
    for view in list(VIEWS)[1:]:
        student.find(f"#tab-{view}").click()
        student.sees_in_the_view("ECHO")

    student.find("#tab-output").click()
    student.sees("#output", "6")
    Select(student.find("[name=binding]")).select_by_value("dynamic")
    student.sees("#output", "47")
    student.find("#share").click()
    student.sees("#notice", "This link")
    link = student.find("#link").get_property("value")

    # Freeing this output is what overflows a browser's stack, unless it is done in pieces.
    student.run(COUNTING)
    student.sees("#output", "4999\n5000")
    student.sees("#summary", "The run ended.")

    student.driver.switch_to.new_window("tab")
    student.driver.get(link)
    student.sees(".cm-content", LESSON)
    student.sees("#output", "47")
    Select(student.find("#open")).select_by_index(0)
    student.sees(".cm-content", COUNTING)
    student.find("#stop").click()
    student.sees("#summary", "Stopped.")
    student.run("[ECHO (mul 11 11)]")
    student.sees("#output", "121")
