import { type ComponentType, createContext } from "preact";
import type { PlayerProps } from "../disk/player.js";
import type { StepperProps } from "../path/stepper.js";

/** What differs between the instructor's view of a submission and the student's own page. */
export interface Audience {
  isInstructor: boolean;
  Player: ComponentType<PlayerProps>;
  Stepper: ComponentType<StepperProps>;
}

export const AudienceContext = createContext<Audience>(undefined as never);
