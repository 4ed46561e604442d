function digital(path, interest)
% The emitted function on the digital call, and ode15s with a sparse Jacobian.
data = reshape(fread(fopen(path), Inf, 'double'), [], 5);
n = size(data, 1);
A = spdiags([circshift(data(:, 1), -1), data(:, 2), circshift(data(:, 3), 1)], -1:1, n, n);
boundary = [zeros(n - 1, 1); -data(n, 3)];
forcing = @(t) boundary * exp(-interest * t);
initial = data(:, 4);
tighten('emitted MATLAB', @(steps) scheme(A, initial, 1, steps, 'forcing', forcing), ...
    2:20, '%d steps', 9, data(:, 5));
tighten('Octave ode15s', @(tolerance) stiff(A, forcing, initial, tolerance), ...
    10 .^ -(7:0.5:12), 'tolerance %.1e', 1, data(:, 5));
end

function u = stiff(A, forcing, initial, tolerance)
rate = @(t, u) forcing(t) - A * u;
options = odeset('Jacobian', -A, 'RelTol', tolerance, 'AbsTol', tolerance, ...
    'InitialSlope', rate(0, initial), 'MaxStep', 1);
% It keeps only the times that are listed, and takes at most 500 steps between two.
[~, states] = ode15s(rate, [0, logspace(-9, 0, 10)], initial, options);
u = states(end, :)';
end

function tighten(method, solve, settings, label, repeats, reference)
for setting = settings
    times = zeros(1, repeats);
    for repeat = 1:repeats
        start = tic;
        u = solve(setting);
        times(repeat) = 1e3 * toc(start);
    end
    miss = max(abs(u - reference));
    fprintf('{"method":"%s","setting":"%s","ms":%g,"error":%g}\n', ...
        method, sprintf(label, setting), median(times), miss);
    if miss <= 1e-8
        return
    end
end
end
