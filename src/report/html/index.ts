export { renderClassReport } from "./class-report.js";
export { renderStudentPage } from "./student-page.js";
