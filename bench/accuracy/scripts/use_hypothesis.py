import hypothesis
import hypothesis.database
import hypothesis.errors
import hypothesis.extra.numpy
import hypothesis.strategies
hypothesis.HealthCheck.all()
list(hypothesis.HealthCheck)
hypothesis.HealthCheck(1)
hypothesis.HealthCheck("too_slow")
hypothesis.Phase(0)
hypothesis.Phase.explicit
hypothesis.Verbosity(1)
hypothesis.Verbosity("quiet")
hypothesis.settings(suppress_health_check=[hypothesis.HealthCheck.return_value])
hypothesis.settings(suppress_health_check=[hypothesis.HealthCheck.too_slow])
hypothesis.database.ExampleDatabase(":memory:")
hypothesis.database.InMemoryExampleDatabase()
hypothesis.errors.MultipleFailures
hypothesis.errors.InvalidArgument
hypothesis.strategies.integers()
