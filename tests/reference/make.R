# Writes the reference values in this folder. From the project's root:
#   Rscript tests/reference/make.R
# The stored files come from R 4.2.2 and survival 3.5-3.
library(survival)

exact <- function(time, event, count = 1) {
  data.frame(left = time, right = ifelse(event == 1, time, Inf), count = count)
}
ours <- function(name) with(read.csv(sprintf("data/%s.csv", name)), exact(time, event))

samples <- list(
  aarset = ours("aarset"),
  efron = ours("efron"),
  freireich = ours("freireich"),
  skikda = ours("skikda"),
  # The rest are datasets of the survival package, whose help pages give their sources.
  aml = with(aml, exact(time, status)),
  genfan = with(genfan, exact(hours, status)),
  ovarian = with(ovarian, exact(futime, fustat)),
  # Wheels inspected once each: cracked by then, or not yet.
  turbine = with(turbine, data.frame(
    left = c(0 * hours, hours), right = c(hours, Inf * hours),
    count = c(failed, inspected - failed)
  )),
  # 167 parts inspected eight times.
  cracks = with(cracks, data.frame(
    left = c(0, days), right = c(days, Inf), count = c(fail, 167 - sum(fail))
  ))
)

fits <- curves <- NULL
for (name in names(samples)) {
  rows <- subset(samples[[name]], count > 0)
  y <- with(rows, Surv(replace(left, left == 0, NA), replace(right, right == Inf, NA),
                       type = "interval2"))
  for (model in c("exponential", "weibull", "lognormal", "rayleigh")) {
    fit <- survreg(y ~ 1, weights = rows$count, dist = model,
                   control = survreg.control(rel.tolerance = 1e-13, maxiter = 200))
    se <- c(sqrt(diag(vcov(fit))), 0)
    b10 <- predict(fit, type = "uquantile", p = 0.1, se.fit = TRUE)
    fits <- rbind(fits, data.frame(
      sample = name, model = model, intercept = coef(fit)[[1]], scale = fit$scale,
      se_intercept = se[[1]], se_log_scale = se[[2]], loglik = fit$loglik[2],
      log_b10 = b10$fit[1], se_log_b10 = b10$se.fit[1]
    ))
  }
  if (all(rows$left == rows$right | rows$right == Inf)) {
    for (band in c("log-log", "log")) {
      km <- summary(survfit(Surv(left, left == right) ~ 1, rows, conf.type = band))
      curves <- rbind(curves, with(km, data.frame(
        sample = name, band = band, time = time, at_risk = n.risk, events = n.event,
        survival = surv, se = std.err, lower = lower, upper = upper
      )))
    }
  }
}

save <- function(table, name) {
  numeric <- sapply(table, is.numeric)
  table[numeric] <- signif(table[numeric], 10)
  write.csv(table, file.path("tests/reference", name), row.names = FALSE, quote = FALSE)
}
theirs <- samples[!file.exists(sprintf("data/%s.csv", names(samples)))]
save(do.call(rbind, Map(cbind, sample = names(theirs), theirs)), "samples.csv")
save(fits, "survreg.csv")
save(curves, "survfit.csv")

# Left truncation: the Stanford heart data, in which a transplant starts a new row.
late <- with(subset(heart, id <= 40), data.frame(entry = start, time = stop, event = event))
km <- summary(survfit(Surv(entry, time, event) ~ 1, late, conf.type = "log-log"))
save(late, "late-entry.csv")
save(with(km, data.frame(time = time, at_risk = n.risk, events = n.event, survival = surv,
                         se = std.err, lower = lower, upper = upper)),
     "late-entry-survfit.csv")
