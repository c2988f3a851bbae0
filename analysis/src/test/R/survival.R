# Writes the data and answers that SurvivalAgainstRTest reads. From the analysis module:
#   Rscript src/test/R/survival.R > src/test/resources/org/topoflock/internal/statistics/survival.txt
# A kind of 0 is a censored run; 1 and 2 are competing events. An event lies within one grid step
# before its time.
library(survival)
set.seed(1)
draw <- function(n, shape, end, grid) {
  time <- ceiling(rweibull(n, shape, 10) / grid) * grid
  limit <- ceiling(runif(n, end / 2, end) / grid) * grid
  list(time = pmin(time, limit), kind = ifelse(time <= limit, sample(1:2, n, TRUE, c(3, 1)), 0),
       grid = grid)
}
cases <- list(
  leukaemia = list(time = aml$time, kind = aml$status * rep_len(c(1, 1, 2), nrow(aml)), grid = 1),
  ties = draw(60, 3, 20, 2),
  heavy_censoring = draw(80, 1.5, 4, 0.25),
  sharp = draw(30, 25, 40, 0.125),
  uncensored_even = list(time = c(3, 1, 4, 1.5, 9, 2.5, 6, 5), kind = c(1, 2, 1, 1, 1, 2, 1, 1),
                         grid = 0.5),
  ends_on_the_median = list(time = c(2, 3, 8, 8), kind = c(1, 2, 0, 0), grid = 0.5),
  no_events = list(time = c(5, 5, 5, 7), kind = c(0, 0, 0, 0), grid = 0.5),
  single_event = list(time = 4, kind = 1, grid = 0.5),
  single_censored = list(time = 4, kind = 0, grid = 0.5),
  coarse = draw(50, 4, 30, 4),
  memoryless = draw(70, 1, 30, 2))

cat("#", R.version.string, "with survival", format(packageVersion("survival")), "\n")
for (name in names(cases)) {
  put <- function(key, x) cat(paste0(name, ".", key), "=", sprintf("%.12g", as.numeric(x)), "\n")
  time <- cases[[name]]$time
  kind <- cases[[name]]$kind
  y <- Surv(time, kind > 0)
  fit <- survfit(y ~ 1, conf.type = "log-log")
  put("time", time)
  put("kind", kind)
  put("grid", cases[[name]]$grid)
  put("curve", rbind(fit$time, fit$n.risk, fit$surv, fit$lower, fit$upper))
  q <- quantile(fit, c(0.25, 0.5, 0.75))
  put("quartiles", rbind(q$quantile, q$lower, q$upper))
  horizons <- unique(c(median(time), max(time)))
  put("restricted", sapply(horizons, function(h) c(h, summary(fit, rmean = h)$table[5:6])))
  wald <- function(x, se) exp(x + c(0, -1, 1) * qnorm(0.975) * se)
  if (sum(kind > 0) > 1) {
    since <- ifelse(kind > 0, time - cases[[name]]$grid, time)
    between <- Surv(ifelse(since > 0, since, NA), ifelse(kind > 0, time, NA), type = "interval2")
    exact <- survreg.control(rel.tolerance = 1e-13)
    e <- survreg(between ~ 1, dist = "exponential", control = exact)
    put("exponential", wald(coef(e), sqrt(vcov(e)[1, 1])))
    w <- survreg(between ~ 1, control = exact)
    put("weibull", c(wald(-log(w$scale), sqrt(vcov(w)[2, 2])), wald(coef(w), sqrt(vcov(w)[1, 1]))))
    x <- rep_len(0:2, length(time))
    l <- survreg(Surv(since, ifelse(kind > 0, time, NA), type = "interval2") ~ x, dist = "gaussian",
                 control = exact)
    put("line", c(coef(l), sqrt(vcov(l)[2, 2])))
  }
  if (any(kind > 0)) {
    aj <- survfit(Surv(time, factor(kind, 0:2)) ~ 1, conf.type = "log-log")
    for (k in 1:2) {
      at <- aj$time %in% time[kind == k]
      put(paste0("incidence", k),
          rbind(aj$time[at], aj$pstate[at, k + 1], aj$lower[at, k + 1], aj$upper[at, k + 1]))
    }
  }
  other <- cases$ties
  group <- rep(1:2, c(length(time), length(other$time)))
  test <- survdiff(Surv(c(time, other$time), c(kind, other$kind) > 0) ~ group)
  put("logrank", c(test$obs[1], test$exp[1], test$chisq, pchisq(test$chisq, 1, lower.tail = FALSE)))
}
