// Uses the report as a reader would, and answers with what it saw, as JSON.
{
  const seen = {errors: [], saved: {}};
  addEventListener('error', event => seen.errors.push(event.error?.stack ?? event.message));
  addEventListener('securitypolicyviolation', event => seen.errors.push('blocked ' + event.blockedURI));
  const all = selector => [...document.querySelectorAll(selector)];
  const isColoured = shape => /^#(0072b2|e69f00|009e73)|^rgb\(/.test(shape.getAttribute('fill'))
    || /^#(0072b2|e69f00|009e73)/.test(shape.getAttribute('stroke'));

  HTMLAnchorElement.prototype.click = function () {
    const svg = new DOMParser().parseFromString(decodeURIComponent(this.href.split(',')[1]), 'image/svg+xml');
    if (svg.querySelector('parsererror') || svg.documentElement.outerHTML.includes('NaN')) {
      seen.errors.push(this.download + ' is malformed');
    }
    seen.saved[this.download] = [...svg.querySelectorAll('path, polygon, polyline')].filter(isColoured).length;
  };

  addEventListener('load', () => {
    try {
      seen.firstCurves = all('.chips input:checked')
        .map(box => box.parentNode.textContent.replace(/\s/g, ' ').trim());
      all('figcaption button').forEach(button => button.click());
      all('.chips input').forEach(box => box.click());
      for (const select of all('select')) {
        for (const option of select.options) {
          option.selected = true;
          select.dispatchEvent(new Event('change'));
        }
      }
      const [slider] = all('input[type=range]');
      slider.value = slider.max;
      slider.dispatchEvent(new Event('input'));
      seen.rollAtEnd = all('#figure-roll svg')[0].textContent;
    } catch (error) {
      seen.errors.push(error.stack);
    }
    seen.title = all('h1')[0].textContent;
    seen.findings = all('#findings')[0].textContent;
    seen.images = all('img').length;
    seen.requests = performance.getEntriesByType('resource').map(entry => entry.name);
    answer(JSON.stringify(seen));
  });
}
