// The example's test is a test of the matcher too.
import '../../../../examples/spans/service.test';
