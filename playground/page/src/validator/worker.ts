import { respondWith } from "../respond.js";
import { validate } from "./validate.js";

respondWith(validate);
