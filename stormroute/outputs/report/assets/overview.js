// The first screen is whole without a script. This picks out a truck, and turns a week's days.

for (const sheet of document.querySelectorAll(".sheet")) {
  let kept;
  const truckAt = ({ target }) => target.closest("[data-truck]")?.dataset.truck;
  const pick = (truck) => {
    sheet.classList.toggle("picking", truck !== undefined);
    for (const part of sheet.querySelectorAll("[data-truck]")) {
      part.classList.toggle("picked", part.dataset.truck === truck);
    }
  };
  for (const type of ["pointerover", "focusin"]) sheet.addEventListener(type, (event) => pick(truckAt(event) ?? kept));
  for (const type of ["pointerleave", "focusout"]) sheet.addEventListener(type, () => pick(kept));
  sheet.onclick = (event) => pick((kept = truckAt(event) === kept ? undefined : truckAt(event)));
}

for (const days of document.querySelectorAll(".days")) {
  const sheets = days.parentElement.querySelectorAll(".sheet");
  days.onclick = ({ target }) => {
    if (target === days) return;
    [...days.children].forEach((button, index) => {
      button.ariaPressed = button === target;
      sheets[index].classList.toggle("other", button !== target);
    });
  };
}

byId("print").onclick = () => print();
