# What the driver's pod needs in order to start executors. It has never been run. Apply it with
#   kubectl apply --namespace NAMESPACE --filename kubernetes.yaml
# and give the driver's pod 'serviceAccountName: topoflock'.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: topoflock
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: topoflock
rules:
  # Spark makes the pods and a map of their settings, and on stopping deletes all four kinds by label.
  - apiGroups: [""]
    resources: [pods, configmaps, services, persistentvolumeclaims]
    verbs: [create, get, list, watch, patch, update, delete, deletecollection]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: topoflock
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: Role
  name: topoflock
subjects:
  - kind: ServiceAccount
    name: topoflock
