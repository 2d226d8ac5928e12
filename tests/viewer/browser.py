"""Drives `weft view` in headless Chromium, for the tests and for tools/bench-view."""
# Selenium has few type annotations.
# mypy: allow-untyped-calls

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

WEFT = os.environ.get("WEFT", str(Path(__file__).resolve().parents[2] / "build/release/weft"))
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --disable-dev-shm-usage"
)

Place = tuple[float, float]


def weft(*words: object) -> int:
    return subprocess.run([WEFT, *map(str, words)], stdout=subprocess.DEVNULL, check=False).returncode


def program(name: str) -> str:
    path = shutil.which(name)
    if not path:
        raise RuntimeError(f"{name} is not on the PATH")
    return path


class Server:
    def __init__(self, *words: object) -> None:
        self.process = subprocess.Popen([WEFT, "view", *map(str, words)], stdout=subprocess.PIPE, text=True)
        assert self.process.stdout
        self.url = self.process.stdout.readline().strip()
        if not self.url:
            self.kill()
            raise RuntimeError("weft view printed no address")

    def kill(self) -> None:
        with self.process:
            self.process.kill()


class Browser:
    def __init__(self, downloads: Path) -> None:
        options = webdriver.ChromeOptions()
        options.binary_location = program("chromium")
        for flag in FLAGS.split() + (["--no-sandbox"] if os.geteuid() == 0 else []):
            options.add_argument(flag)
        options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
        options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
        self.driver: Any = webdriver.Chrome(service=Service(program("chromedriver")), options=options)
        self.resize(1440, 900)

    def resize(self, width: int, height: int) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def value(self, expression: str) -> Any:
        return self.driver.execute_script(f"return {expression}")

    def until(self, expression: str) -> None:
        WebDriverWait(self.driver, 60, 0.02).until(lambda _: self.value(expression), expression)

    def settle(self) -> None:
        self.until("viewer !== null && viewer.settled")

    def open(self, url: str) -> None:
        self.driver.get(url)
        self.settle()

    def text(self, selector: str) -> str:
        return str(self.driver.find_element(By.CSS_SELECTOR, selector).text)

    def press(self, selector: str) -> None:
        self.driver.find_element(By.CSS_SELECTOR, selector).click()
        self.settle()

    def type(self, keys: str, holding: str = "") -> None:
        actions = ActionChains(self.driver)
        if holding:
            actions.key_down(holding).send_keys(keys).key_up(holding)
        else:
            actions.send_keys(keys)
        actions.perform()
        self.settle()

    def moving_to(self, place: Place) -> Any:
        left, top = self.value(
            f"[viewer.camera.screenX({place[0]}) + viewer.stage.canvas.getBoundingClientRect().left,"
            f" viewer.camera.screenY({place[1]}) + viewer.stage.canvas.getBoundingClientRect().top]"
        )
        actions = ActionChains(self.driver, duration=0)
        actions.w3c_actions.pointer_action.move_to_location(round(left), round(top))
        return actions

    def point(self, place: Place) -> None:
        self.moving_to(place).perform()
        self.settle()

    def click(self, *places: Place) -> None:
        for place in places:
            self.moving_to(place).click().perform()
            self.settle()

    def drag(self, start: Place, end: Place, keys: str = "") -> None:
        self.moving_to(start).click_and_hold().perform()
        if keys:
            self.point(end)
            self.type(keys)
        self.moving_to(end).release().perform()
        self.settle()

    def script_errors(self) -> list[str]:
        """Refusals and a killed server are logged too, but as the network's."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["source"] != "network"]
