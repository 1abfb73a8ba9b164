import { render } from "preact";
import { App } from "./app";
import { readAddress } from "./state/store";
import "./controls/controls.css";
import "./layout.css";
import "./calibrate/welcome.css";

readAddress();
addEventListener("hashchange", readAddress);
render(<App />, document.getElementById("app") as HTMLElement);
