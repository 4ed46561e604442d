function agreement(varargin)
% Prints what each named module makes of problem.txt, and checks its errors.
rows = load('problem.txt');
n = size(rows, 2);
bands = @(r) diag(r(1, 1:end - 1), -1) + diag(r(2, :)) + diag(r(3, 1:end - 1), 1);
[A, M, u0] = deal(sparse(bands(rows(1:3, :))), sparse(bands(rows(4:6, :))), rows(7, :)');
forced = {0.5, 8, 'forcing', @(t) cos(3 * t + (0:n - 1)')};
reacting = [forced, {'mass', M, 'reaction', @(t, u) u .* (1 - u) + t}];
hook = {'mass', @(v) M * v, 'factor', @(k, c) @(b) (k * A - c * M) \ b};
for name = varargin
    s = str2func(name{1});
    report = @(label, u) fprintf('%s %s%s\n', name{1}, label, sprintf(' %.17g', u(:, end)));
    % Octave warns of any syntax that MATLAB lacks, as it reads the file.
    warning('error', 'Octave:language-extension');
    nargin(name{1});
    warning('off', 'Octave:language-extension');
    lastwarn('');
    report('plain sparse', s(A, u0, 0.5, 8));
    report('forcing full', s(full(A), u0, forced{:}));
    report('mass sparse', s(A, u0, forced{:}, 'Mass', M));
    report('mass full', s(full(A), u0, forced{:}, 'mass', full(M)));
    report('mass hook', s([], u0, forced{:}, hook{:}));
    report('reaction sparse', s(A, u0, reacting{:}));
    report('reaction columns', s(A, [0 * u0, u0], reacting{:}));
    assert(isempty(lastwarn()));
end
fails('euler:singular', @() euler(-speye(3), ones(3, 1), 1, 1));
fails('euler:singular', @() euler(-1, 1, 1, 1));
fails('ipsp2:badSize', @() ipsp2(A, u0', 1, 1));
fails('ipsp2:badSize', @() ipsp2(A, u0, 1, 1, 'forcing', @(t) u0'));
fails('ipsp2:badInput', @() ipsp2(A, u0, 1, 0.5));
fails('ipsp2:badInput', @() ipsp2(1i * A, u0, 1, 1));
fails('ipsp2:badInput', @() ipsp2(A, u0, 1, 1, 'source', 1));
fails('ipsp2:notFinite', @() ipsp2(-1, 1, 1000, 1000));
end

function fails(identifier, call)
try
    call();
catch failure
    assert(failure.identifier, identifier);
    return
end
error('There was no %s.', identifier);
end
